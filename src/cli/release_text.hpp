#pragma once

#include <string>

#include "nodeveil/estimate.hpp"

namespace nodeveil::cli {

inline constexpr const char* not_private_note =
    "NOT PRIVATE: --insecure-seed fixed the randomness\n";

inline constexpr const char* mostly_noise_note =
    "This table is mostly noise: most of its edges are in cells that could as well be empty. Use\n"
    "fewer groups, or only the totals within and between them.\n";

/// The edges within groups and between them, a line each.
std::string table_totals(const TableSummary& table);
/// For a person to read, with any table as a matrix.
std::string release_as_text(const Release& release, const EstimateOptions& options);
/// A row for each cell, or for the whole graph if there are no groups.
std::string release_as_csv(const Release& release);

/// Empty unless the check of fit rejected the model.
std::string misfit_note(const Release& release);

}  // namespace nodeveil::cli
