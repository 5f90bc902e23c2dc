#pragma once

#include <array>
#include <span>
#include <vector>

#include "publish/table_layout.hpp"

namespace nodeveil {

/// How unequal the cells are is not known, so the prior is a mixture of these multiples of a
/// spread.
inline constexpr std::array spread_multiples{0.5, 1.0, 1.8};
using BySpread = std::array<double, spread_multiples.size()>;

/// One cell's edge count, on a grid that is fine where its prior or its last measurement lies.
///
/// The count fills a share 1 - exp(-r) of the cell's pairs, and log r is logistic. Those tails are
/// heavy, so a cell that is many noise scales from the prior is left where it was measured.
class CellPosterior {
 public:
  struct Prior {
    double mean = 0;
    BySpread spreads{};
  };

  /// `loss_doubt` is how wrong the edges lost to a cap may be, as a share of them.
  CellPosterior(const Prior& prior, std::span<const Measurement> measurements, double node_spread,
                double loss_doubt);

  /// The log-chance of the measurements under each spread, up to one constant.
  [[nodiscard]] BySpread log_evidence() const;
  /// Call it once, before `quantile`.
  void mix(const BySpread& weights);
  [[nodiscard]] double quantile(double share) const;

 private:
  std::vector<double> borders_;
  std::vector<BySpread> masses_;  // Between each two borders.
  std::vector<double> cumulative_;
};

}  // namespace nodeveil
