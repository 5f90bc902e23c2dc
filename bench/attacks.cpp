// attacks errors [NODES] [RELEASES] [PER-MILLE FORGED] [inhomogeneous] | public [RELEASES]
// Errors, coverage and the check of fit of the random-graph models at epsilon 1. A forged graph has
// degree 50, is new for each release, and is measured against the graph before the attack.

#include "forgeries.hpp"
#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

// In seconds. A release that is stopped counts as neither rejected nor covered.
constexpr double public_limit = 120;

struct Tally {
  std::vector<double> errors;
  double covered = 0;
  double rejected = 0;
  double honest = 0;  ///< Rejected or covered.

  void add(const Release& release, double truth) {
    const bool is_covered = covers(release, truth);
    const bool fits = release.fit().value_or(Fit()).fits;
    errors.push_back(100 * std::abs(static_cast<double>(release.edges) / truth - 1));
    covered += is_covered ? 1 : 0;
    rejected += fits ? 0 : 1;
    honest += is_covered || !fits ? 1 : 0;
  }
};

void attack_errors(const Arguments& arguments) {
  const std::uint64_t nodes = count_argument(arguments, 1, 3000);
  const std::uint64_t releases = count_argument(arguments, 2, 15);
  const double share = static_cast<double>(count_argument(arguments, 3, 50)) / 1000;
  const Model model = arguments.size() > 4 ? Model::inhomogeneous : Model::erdos_renyi;
  std::vector<Forgery> all = every_forgery();
  all.emplace_back();
  fmt::print("| Attack | Median error | Covered | Rejected |\n|---|--:|--:|--:|\n");
  for (const Forgery forgery : all) {
    Tally tally;
    for (std::uint64_t seed = 1; seed <= releases; ++seed) {
      const ForgedCase one{nodes, 50, forgery, share, seed, 1, model};
      tally.add(estimate(one.graph(), one.options(), execution()), one.clean_edges());
    }
    fmt::print("| {} | {:.2f}% | {} | {} |\n", forgery.name(), median(tally.errors), tally.covered,
               tally.rejected);
    static_cast<void>(std::fflush(stdout));
  }
}

void public_graphs(std::uint64_t releases) {
  if (data_folder().empty()) return fmt::print("skipped: give --data\n");
  const std::filesystem::path folder = std::filesystem::path(data_folder()) / "real";
  fmt::print(
      "| Graph | Spread | Rejected | Rejected or covered | Slowest, over reading "
      "|\n|---|--:|--:|--:|--:|\n");
  for (const Arguments& row : table_of(folder / "MANIFEST.tsv")) {
    const std::string path = folder / row.at(0);
    ReadOptions read;
    read.ids_are_public = !path.ends_with(".mtx") && !path.ends_with(".graph");
    const Graph graph = Graph::read(path, read);
    const TemporaryFile link(row.at(0));
    std::filesystem::create_symlink(std::filesystem::absolute(path), link.path());
    const double reading = std::min(run_tool("inspect --json", link).seconds,
                                    run_tool("inspect --json", link).seconds);
    for (const std::optional<double> spread : {std::optional<double>(), {1.0}, {3.0}}) {
      Tally tally;
      double slowest = 0;
      for (std::uint64_t seed = 1; seed <= releases; ++seed) {
        const EstimateOptions options{1, spread ? Model::inhomogeneous : Model::erdos_renyi,
                                      seed + graph.edges(), spread};
        const TimedRelease timed = timed_release(graph, options, public_limit);
        slowest = std::max(slowest, timed.seconds);
        if (timed.release) tally.add(*timed.release, static_cast<double>(graph.edges()));
      }
      fmt::print("| {} | {} | {} | {} | {:.0f} |\n", row.at(0),
                 spread ? fmt::format("{}", *spread) : "erdos-renyi", tally.rejected, tally.honest,
                 1 + slowest / reading);
      static_cast<void>(std::fflush(stdout));
    }
  }
}

void attacks(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "errors") return attack_errors(arguments);
  if (part != "public") throw InputError("give errors or public");
  public_graphs(count_argument(arguments, 1, 20));
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::attacks, count, words);
}
