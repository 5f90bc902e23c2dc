#pragma once

#include "nodeveil/estimate.hpp"
#include "trusted/release/search.hpp"

namespace nodeveil {

/// Throws `InputError` for public values that allow no release.
void validate_release(const EstimateOptions& options, std::optional<std::uint64_t> nodes);

/// What `estimate` does, with any search at all. `charge` runs after the last check on the input,
/// and before the first draw.
Release make_release(
    const Graph& graph, const EstimateOptions& options, Searches& searches,
    const std::function<void()>& charge = [] {});

}  // namespace nodeveil
