#pragma once

#include "nodeveil/estimate.hpp"
#include "trusted/release/search.hpp"

namespace nodeveil {

/// What `estimate` does, with any search at all.
Release make_release(const Graph& graph, const EstimateOptions& options, Searches& searches);

}  // namespace nodeveil
