#pragma once

#include <memory>
#include <span>

#include "maps.hpp"

namespace nodeveil {

/// A sparse Cholesky factorisation of A^T A, slightly regularised. It lives on the host.
class GramFactor {
 public:
  virtual ~GramFactor() = default;
  /// Replaces the vector by (A^T A)^-1 times it.
  virtual void solve(std::span<double> vector) const = 0;
};

/// Null if the factor would fill in so far that conjugate gradients are faster.
std::shared_ptr<const GramFactor> factorise_gram(const SparseMatrix& matrix);

}  // namespace nodeveil
