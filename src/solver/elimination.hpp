#pragma once

#include <Eigen/SparseCore>
#include <optional>
#include <vector>

namespace nodeveil {

using SparseColumnMatrix = Eigen::SparseMatrix<double>;

/// An order in which to factorise a symmetric matrix, from its pattern alone. The *head* stays
/// sparse, and the *tail*, which comes after it, fills in.
struct Elimination {
  /// Nothing if the factor would have more entries than this, or its head take too long.
  static std::optional<Elimination> of(const SparseColumnMatrix& upper, double most_entries);

  /// The upper triangle in this order.
  [[nodiscard]] SparseColumnMatrix reordered(const SparseColumnMatrix& upper) const;

  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> places;
  Eigen::Index head = 0;
  double sparse_work = 0;  ///< In products, roughly.
  double dense_work = 0;
};

}  // namespace nodeveil
