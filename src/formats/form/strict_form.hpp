#pragma once

#include "nodeveil/graph.hpp"
#include "trusted/read/records.hpp"

// Between the public options and the strict reader.
namespace nodeveil {

bool is_strict(const ReadOptions& options);
/// Throws `InputError` for an option that the strict reader would not follow.
void validate_strict(const ReadOptions& options);
/// The options must be valid.
StrictForm strict_form_of(const ReadOptions& options);
/// The form of a file that the strict reader has opened under these options.
GraphSource strict_source(const Records& records, const ReadOptions& options);

/// Unlike a pipe.
bool can_be_read_again(const std::string& path);
/// The strict options that might read a table as this source says it was read.
std::optional<ReadOptions> strict_candidate(const std::string& path, const GraphSource& source);

}  // namespace nodeveil
