#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace nodeveil {

/// What a search offers as a remover or a tester: `rank` numbers for each node, row by row.
struct Strategy {
  std::size_t rank = 0;
  std::vector<double> rows;
  /// By node, 0 or the number of its clique. It may be empty.
  std::vector<std::uint8_t> cliques = {};
};

inline constexpr std::uint8_t most_cliques = 8;

/// Rows f_i with |f_i|^2 <= f_i0, exactly. They give z_i = Z_ii = f_i0 and Z_ij = f_i . f_j.
///
/// That is a moment pair: [[1, z^T], [z, Z]] is the Gram matrix of the first axis and the rows,
/// plus a diagonal that is not negative. A short row is thus partly an independent choice.
///
/// In a clique the best choices repel each other, which would take as many axes as it has nodes. So
/// each clique has one last axis u, whose products are subtracted: Z_ij = f_i . f_j - u_i u_j.
/// With it, a row's squared length is still at most f_i0.
class MomentPair {
 public:
  /// Shortens a long row, and replaces a useless one by that of a node that is kept.
  MomentPair(Strategy strategy, std::size_t nodes);

  [[nodiscard]] std::size_t rank() const { return rank_; }
  /// The axes from this one on are subtracted.
  [[nodiscard]] std::size_t added_rank() const { return added_rank_; }
  [[nodiscard]] std::span<const double> row(std::size_t node) const {
    return {rows_.data() + node * rank_, rank_};
  }
  [[nodiscard]] double kept(std::size_t node) const { return rows_[node * rank_]; }
  /// At least n - sum z.
  [[nodiscard]] double most_removed() const { return most_removed_; }

 private:
  void add_clique_axes(const std::vector<std::uint8_t>& cliques);

  std::size_t rank_;
  std::size_t added_rank_ = 0;
  std::vector<double> rows_;
  double most_removed_ = 0;
};

}  // namespace nodeveil
