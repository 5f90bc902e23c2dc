#pragma once

#include "trusted/certify/spectral/reply_problem.hpp"
#include "trusted/threads.hpp"

namespace nodeveil {

/// One node's entries in eight vectors.
struct alignas(64) Lanes {
  using Four = double __attribute__((vector_size(32)));
  static constexpr std::size_t count = 8;

  Four low{};
  Four high{};

  [[nodiscard]] double operator[](std::size_t lane) const {
    return lane < 4 ? low[lane] : high[lane - 4];
  }
  void set(std::size_t lane, double value) {
    // Under GCC's sanitizer, a write through a conditional of vectors goes astray.
    if (lane < 4) {
      low[lane] = value;
    } else {
      high[lane - 4] = value;
    }
  }
  void add(double scale, const Lanes& other) {
    low += scale * other.low;
    high += scale * other.high;
  }
};

using VectorBlock = std::vector<Lanes>;

/// T = S C S, for a problem's C and a positive diagonal S. A product costs O(m + n rank).
///
/// Let k_i^2 be s_i^2 times the sum over the terms of |weight| |f_i|^2, and let H have the entries
/// (A_ij + density) k_i k_j, doubled on its diagonal. By Cauchy-Schwarz, H bounds the sizes of all
/// that is added up in a product. No chain of operations there is longer than 2 `run` + 2 rank
/// + 32. So a computed T x is off by at most `rounding()` H |x|, entry by entry.
class ScaledOperator {
 public:
  ScaledOperator(const ReplyProblem& problem, std::span<const double> scales,
                 const Threads& threads);

  /// For `solve`: C has these weights on the graph's entries, and H is S |C| S.
  ScaledOperator(const Adjacency& graph, std::span<const double> weights,
                 std::span<const double> scales, const Threads& threads);

  /// target = scale T source + shift source + kept target. Returns each squared length of `source`.
  Lanes multiply(double scale, double shift, double kept, const VectorBlock& source,
                 VectorBlock& target) const;

  [[nodiscard]] std::size_t order() const { return row_sizes_.size(); }
  [[nodiscard]] double rounding() const;
  /// The row sums of H, rounded up. The largest bounds its norm.
  [[nodiscard]] const std::vector<double>& row_sizes() const { return row_sizes_; }

  /// All that a product reads.
  struct Parts {
    const Adjacency& graph;
    double density;
    std::size_t rank;
    std::size_t run;             ///< Long sums are cut into runs of this many terms.
    std::vector<double> signs;   ///< Each axis's weight.
    std::vector<double> rows;    ///< The terms' rows side by side, each times its s_i.
    std::vector<double> joined;  ///< The weighted products of rows, by entry of the lists.
    std::vector<double> own;     ///< Those of each row with itself.
  };
  [[nodiscard]] const Parts& parts() const { return parts_; }
  static std::size_t run_length(std::size_t order);

 private:
  template <class Work>
  void for_each_run(const Work& work) const;

  const Threads& threads_;
  Parts parts_;
  std::vector<double> row_sizes_;
};

}  // namespace nodeveil
