#include <iostream>

#include "api/certify_on.hpp"
#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress_line.hpp"
#include "cli/release_text.hpp"
#include "cli/report.hpp"
#include "report/words.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

constexpr int blocks_at_the_top = 4;

Message nodes_note() {
  return "this " + flag("model") + " needs " + flag("nodes") + ", unless the file declares a count";
}

/// Names all that is missing at once: the options, and whatever the top of the file leaves in
/// doubt.
void require_complete(const Settings& settings) {
  const EstimateOptions& options = settings.estimate;
  Message missing;
  if (!settings.has("epsilon"))
    missing = flag("epsilon") + " is required: it is the privacy cost, such as 1. ";
  if (options.model == Model::inhomogeneous && !options.spread)
    missing = missing + flag("model", "inhomogeneous") + " needs a " + flag("spread") +
              " of at least 1. ";
  if (missing.parts.empty()) return;
  if (options.model != Model::any && !settings.has("nodes"))
    missing = missing + nodes_note() + ". ";
  try {
    if (settings.file != "-") {
      Graph::read(settings.file, settings.read,
                  {.cancelled = [blocks = 0]() mutable { return ++blocks > blocks_at_the_top; }});
    }
  } catch (const InputError& error) {
    throw Refusal::of(error).between(missing, {});
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the top of the file is sound
  }
  throw OptionError(missing);
}

Graph read_for_release(const Settings& settings) {
  const ReadOptions& options = settings.read;
  try {
    return Graph::read(settings.file, options);
  } catch (const InputError& error) {
    if (settings.estimate.model == Model::any || options.nodes || options.ids_are_public ||
        error.options().empty())
      throw;
    throw Refusal::of(error).between({}, ". Also, " + nodes_note());
  }
}

Release read_and_release(const Settings& settings, EstimateOptions& options) {
  validate(options, settings.read.nodes);
  validate(settings.execution);
  validate_certify_on(options, settings.execution);
  if (settings.groups.secret_nodes && options.model != Model::any)
    throw OptionError(flag("nodes", "secret") + " goes only with " + flag("model", "any"));
  const std::optional<Groups> groups = settings.groups.load();
  if (groups) validate(options.set_groups(*groups));
  exit_on_interrupt(
      "\nnodeveil: interrupted, and nothing was released. Running time depends on the graph, so "
      "stopping or retrying by the clock is outside the privacy guarantee.\n");
  std::optional<ProgressLine> progress(std::in_place, settings.quiet);
  const Graph graph = read_for_release(settings);
  if (graph.source().node_count == NodeCount::declared && !groups &&
      settings.groups.secret_names.empty() && !settings.quiet) {
    progress.reset();
    std::cerr
        << "nodeveil: note: the node count that this file declares will be published. If it was "
           "counted from the edges, it shows how many people had any: give --nodes N or --nodes "
           "secret\n";
    progress.emplace(false);
  }
  const Graph grouped = settings.groups.prepare(graph, groups, options);
  return estimate(grouped, options, progress->watch(settings.execution));
}

}  // namespace

void run_estimate(const Settings& settings) {
  require_complete(settings);
  EstimateOptions options = settings.estimate;
  const Release release = read_and_release(settings, options);
  for (const std::string& warning : release.warnings) {
    if (!settings.quiet && warning != misfit_warning(release.model))
      std::cerr << "nodeveil: warning: " << warning << '\n';
  }
  // CSV has no place for it, so not even --quiet hides it there.
  if (settings.csv || (settings.json && !settings.quiet)) std::cerr << misfit_note(release);
  if (settings.json) return print_json(fields_of(release, options));
  if (const auto table = release.table(); table && settings.csv && !settings.quiet)
    std::cerr << table_totals(*table) << (table->mostly_noise ? mostly_noise_note : "");
  if (settings.csv && !release.is_private) std::cerr << not_private_note;
  print_result(settings.csv ? release_as_csv(release) : release_as_text(release, options));
}

}  // namespace nodeveil::cli
