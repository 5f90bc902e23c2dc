#pragma once

#include "nodeveil/core.hpp"

namespace nodeveil {

// Each throws `InputError`.
void validate_epsilon(double epsilon);
void validate_confidence(double confidence);
void validate_cap(std::optional<std::uint64_t> cap, Model model);
/// Checks the model, and that the spread, corruption, algorithm and constants go with it.
void validate_model(const EstimateOptions& options);
/// Checks that a release with these options can be made from a source, without asking it anything.
void validate_source(const CoreSource& source, const EstimateOptions& options);

}  // namespace nodeveil
