#include <fmt/format.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::cli {
namespace {

template <class Options>
std::vector<Bracket> read_and_score(const Settings& settings, const Options& options) {
  validate(options);
  validate(settings.execution);
  ProgressLine progress(settings.quiet);
  const Graph graph = Graph::read(settings.file, settings.read);
  return score(graph, options, progress.watch(settings.execution));
}

void report(const Settings& settings, const char* key, const std::vector<double>& candidates,
            const std::vector<Bracket>& brackets) {
  if (settings.json) return print_json(fields_of(brackets, key, candidates));
  std::string table = fmt::format("{:>12} {:>14} {:>14}   (not private)\n", key, "lower", "upper");
  for (std::size_t index = 0; index < brackets.size(); ++index) {
    const Bracket bracket = brackets[index];
    // Rounded outwards, so that the printed bounds still hold.
    table +=
        fmt::format("{:>12} {:>14.5f} {:>14.5f}\n", candidates[index],
                    std::floor(bracket.lower * 1e5) / 1e5, std::ceil(bracket.upper * 1e5) / 1e5);
  }
  print_result(table);
}

}  // namespace

void run_score(const Settings& settings) {
  if (settings.has("edges")) {
    report(settings, "edges", settings.cap_score.edges,
           read_and_score(settings, settings.cap_score));
  } else if (settings.has("literal")) {
    report(settings, "degree", settings.literal_score.degrees,
           read_and_score(settings, settings.literal_score));
  } else if (settings.has("degree")) {
    report(settings, "degree", settings.spectral_score.degrees,
           read_and_score(settings, settings.spectral_score));
  } else {
    throw OptionError("score needs " + flag("cap") + " with " + flag("edges") + ", or " +
                      flag("tolerance") + " or " + flag("literal") + " with " + flag("degree"));
  }
}

}  // namespace nodeveil::cli
