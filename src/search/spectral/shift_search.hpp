#pragma once

#include "trusted/certify/spectral/reply_problem.hpp"

namespace nodeveil {

/// Estimates, by a few Lanczos steps, the shift of `diagonal` that makes the dense bound least.
/// Ever larger ones follow it, in case that leaves M indefinite.
DenseHint dense_hint(const ReplyProblem& problem, std::vector<double> diagonal, std::size_t steps);

}  // namespace nodeveil
