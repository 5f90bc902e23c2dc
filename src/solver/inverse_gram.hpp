#pragma once

#include <memory>

#include "maps.hpp"

namespace nodeveil {

/// (A^T A)^-1, slightly regularised, or null if it would be too large or too slow to form. It has a
/// dense block for each group of columns that shared rows connect.
std::shared_ptr<const SparseOperator> inverse_gram(const SparseMatrix& matrix);

}  // namespace nodeveil
