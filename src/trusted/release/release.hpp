#pragma once

#include "nodeveil/estimate.hpp"
#include "trusted/release/group_table.hpp"

namespace nodeveil {

/// Throws `InputError` for public values that allow no release.
void validate_release(const EstimateOptions& options, std::optional<std::uint64_t> nodes);

/// It gets the groups' public values, and must have no other way to the graph than the queries.
using TablePlanner = std::function<PublishedTable(TableQueries&, const std::vector<Group>&)>;

/// What `estimate` does, with any search at all. `charge` runs after the last check on the input,
/// and before the first draw.
Release make_release(
    const Graph& graph, const EstimateOptions& options, Searches& searches,
    const TablePlanner& planner = {}, const std::function<void()>& charge = [] {});
/// The same from a source, whose first core is fetched before the charge.
Release make_release(
    const CoreSource& source, const EstimateOptions& options, Searches& searches,
    const TablePlanner& planner = {}, const std::function<void()>& charge = [] {});

}  // namespace nodeveil
