#pragma once

#include <string>
#include <vector>

#include "nodeveil/estimate.hpp"
#include "trusted/release/domains.hpp"
#include "trusted/release/fit_check.hpp"

namespace nodeveil {

/// Chooses each algorithm's domain from public values alone. The options must be valid.
class Calibration {
 public:
  /// `multiple` replaces that of the tuned tolerance.
  Calibration(std::uint64_t nodes, const EstimateOptions& options,
              std::optional<double> multiple = std::nullopt);

  [[nodiscard]] Domain joint() const;
  [[nodiscard]] Domain coarse() const;
  /// The coarse stage's single stratum for a graph of this many edges.
  [[nodiscard]] Domain coarse_stratum(double edges) const;
  [[nodiscard]] Domain fine(double coarse_edges) const;
  /// The part of epsilon for the first of two stages. It and the rest are both exact doubles.
  [[nodiscard]] double coarse_share() const { return paper_ ? 0.5 : 0.25; }

  /// For the last stage, which has this share of epsilon and gives part of it to the check.
  [[nodiscard]] FitCheck fit_check(double stage_share) const;

  /// Of the tuned tolerance, in standard deviations of a degree.
  [[nodiscard]] double tolerance_multiple() const;

  /// Where the paper's constants are asked for outside its theorems.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  [[nodiscard]] Domain with_slack_for_forgers(Domain domain) const;
  [[nodiscard]] double degree_of(double edges) const;
  [[nodiscard]] double whole_cap(double cap) const;
  [[nodiscard]] double coarse_multiple() const;
  [[nodiscard]] double coarse_cap(double edges) const;
  [[nodiscard]] double fine_cap(double edges) const;
  [[nodiscard]] double honest_cap(double edges) const;
  [[nodiscard]] double tolerance(double edges) const;
  [[nodiscard]] Domain cap_stratum(double cap, CapShape shape) const;
  [[nodiscard]] CapShape fine_shape() const;

  std::uint64_t nodes_;
  EstimateOptions options_;
  bool paper_;
  double spread_;
  double corruption_;
  std::optional<double> multiple_;
};

}  // namespace nodeveil
