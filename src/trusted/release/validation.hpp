#pragma once

#include "nodeveil/estimate.hpp"

namespace nodeveil {

// Each throws `InputError`.
void validate_epsilon(double epsilon);
/// Checks the model, and that the spread, corruption, algorithm and constants go with it.
void validate_model(const EstimateOptions& options);

}  // namespace nodeveil
