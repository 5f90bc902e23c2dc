#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

RobustEstimate read_and_estimate(const Settings& settings) {
  validate(settings.robust, settings.read.nodes);
  validate(settings.execution);
  ProgressLine progress(settings.quiet);
  const Graph graph = Graph::read(settings.file, settings.read);
  return robust(graph, settings.robust, progress.watch(settings.execution));
}

}  // namespace

void run_robust(const Settings& settings) {
  const RobustEstimate result = read_and_estimate(settings);
  Json fields = fields_of(result);
  if (settings.json) return print_json(fields);
  for (const char* key : {"exceeds_corruption", "private"}) fields.erase(key);
  fields["suspects"] = result.suspects.size();
  std::string listing;
  for (const Suspect& suspect : result.suspects) {
    listing += fmt::format("  {:.3f}  {}\n", suspect.weight,
                           suspect.name.empty() ? "(not in the file)" : escaped(suspect.name));
  }
  if (result.exceeds_corruption) {
    listing += fmt::format(
        "A share of {:.3g} of the nodes had to be removed, more than twice --corruption: the graph "
        "does not fit this model\n",
        result.removed_share);
  }
  print_result(as_lines(fields) + listing + "NOT PRIVATE: use estimate for a release\n");
}

}  // namespace nodeveil::cli
