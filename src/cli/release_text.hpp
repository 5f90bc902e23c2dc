#pragma once

#include <string>

#include "nodeveil/estimate.hpp"

namespace nodeveil::cli {

inline constexpr const char* not_private_note =
    "NOT PRIVATE: --insecure-seed fixed the randomness\n";

/// For a person to read, with any table as a matrix.
std::string release_as_text(const Release& release, const EstimateOptions& options);
/// A row for each cell, or for the whole graph if there are no groups.
std::string release_as_csv(const Release& release);

}  // namespace nodeveil::cli
