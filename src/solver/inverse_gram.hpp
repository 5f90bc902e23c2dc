#pragma once

#include <memory>
#include <optional>

#include "maps.hpp"

// The inverse of A^T A + P, slightly regularised. It has a dense block for each group of columns
// that shared rows connect. P may have no rows.
namespace nodeveil {

struct InverseCost {
  double entries = 0;
  double products = 0;  ///< Those that form A^T A.
};

/// Nothing if the inverse is not affordable.
std::optional<InverseCost> inverse_gram_cost(const SparseMatrix& matrix,
                                             const SparseMatrix& quadratic);

/// Null if it would be too large or too slow to form.
std::shared_ptr<const SparseOperator> inverse_gram(const SparseMatrix& matrix,
                                                   const SparseMatrix& quadratic = {});

}  // namespace nodeveil
