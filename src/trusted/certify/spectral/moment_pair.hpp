#pragma once

#include <cstddef>

#include <span>
#include <vector>

namespace nodeveil {

/// What a search offers as a remover or a tester: `rank` numbers for each node, row by row.
struct Strategy {
  std::size_t rank = 0;
  std::vector<double> rows;
};

/// Rows f_i with |f_i|^2 <= f_i0, exactly. They give z_i = Z_ii = f_i0 and Z_ij = f_i . f_j.
///
/// That is a moment pair: [[1, z^T], [z, Z]] is the Gram matrix of the first axis and the rows,
/// plus a diagonal that is not negative. A short row is thus partly an independent choice.
class MomentPair {
 public:
  /// Shortens a long row, and replaces a useless one by that of a node that is kept.
  MomentPair(Strategy strategy, std::size_t nodes);

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::span<const double> row(std::size_t node) const {
    return {rows_.data() + node * rank_, rank_};
  }
  [[nodiscard]] double kept(std::size_t node) const { return rows_[node * rank_]; }
  /// At least n - sum z.
  [[nodiscard]] double most_removed() const { return most_removed_; }

 private:
  std::size_t rank_;

  std::vector<double> rows_;
  double most_removed_ = 0;
};

}  // namespace nodeveil
