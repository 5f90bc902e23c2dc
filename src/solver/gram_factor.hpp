#pragma once

#include <memory>
#include <span>

#include "maps.hpp"

namespace nodeveil {

/// A factorisation of A^T A + P, slightly regularised. It lives on the host.
class GramFactor {
 public:
  virtual ~GramFactor() = default;
  /// Replaces the vector by (A^T A + P)^-1 times it.
  virtual void solve(std::span<double> vector) const = 0;
};

struct Elimination;

/// The order of work, which serves every A and P of one pattern. It is null if the factor would
/// fill in so far that conjugate gradients are faster. P may have no rows.
std::shared_ptr<const Elimination> plan_gram_factor(const SparseMatrix& matrix,
                                                    const SparseMatrix& quadratic);

/// Null if a pivot is 0.
std::shared_ptr<const GramFactor> factorise_gram(const SparseMatrix& matrix,
                                                 const SparseMatrix& quadratic,
                                                 const Elimination& plan);

/// Whether a symmetric matrix has no eigenvalue below -1e-8, once its diagonal is scaled to 1.
bool is_semidefinite(const SparseMatrix& symmetric);

}  // namespace nodeveil
