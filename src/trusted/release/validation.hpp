#pragma once

#include "nodeveil/estimate.hpp"

namespace nodeveil {

// Each throws `InputError`.
void validate_epsilon(double epsilon);
void validate_confidence(double confidence);
void validate_cap(std::optional<std::uint64_t> cap, Model model);
/// Checks the model, and that the spread, corruption, algorithm and constants go with it.
void validate_model(const EstimateOptions& options);

}  // namespace nodeveil
