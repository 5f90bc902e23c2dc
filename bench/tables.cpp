// tables generated|public|speed [RELEASES] [secret] [--data FOLDER]
// Real releases of tables beside plain Laplace noise, on block graphs that the calibration never
// saw, or on those of FOLDER/groups.

#include "score_surface.hpp"
#include "table_outcomes.hpp"
#include "tool_run.hpp"

namespace nodeveil::bench {
namespace {

std::vector<Network> public_networks(const std::filesystem::path& folder) {
  std::vector<Network> networks;
  for (const Arguments& row : table_of(folder / "MANIFEST.tsv")) {
    const Graph graph = Graph::read(folder / (row[0] + "_edges.csv"));
    const std::string roster = folder / (row[0] + "_groups.csv");
    const Groups groups = Groups::read(roster);
    std::vector<std::string> names;
    for (const Group& group :
         estimate(graph, EstimateOptions{1}.set_cap(1).set_groups(groups)).groups())
      names.push_back(group.name);
    networks.push_back({row[0], graph, groups, Groups::read(roster, {}, names)});
  }
  return networks;
}

std::string measure(const Network& network, double epsilon, std::uint64_t releases, bool secret,
                    const Execution& serial) {
  const TrueTable truth(network);
  TableOutcomes ours;
  for (std::uint64_t seed = 0; seed < releases; ++seed) {
    const EstimateOptions options{epsilon, Model::any,
                                  seed + std::hash<double>()(epsilon) + network.graph.edges()};
    const Release release = estimate(
        network.graph,
        EstimateOptions(options).set_groups(secret ? network.secret_groups : network.groups),
        serial);
    ours.add({release.cells(),
              {release.edges, release.interval()},
              release.table().value_or(TableSummary())},
             truth);
  }
  PlanOptions forecast{static_cast<std::uint64_t>(truth.nodes), 2 * truth.total / truth.nodes,
                       epsilon};
  forecast.set_group_sizes(truth.sizes, secret);
  const auto planned = [&] {
    return plan(forecast).table_error().value_or(0) / median(ours.errors);
  };
  const double blind = planned();
  forecast.set_max_degree(network.graph.max_degree());
  const TableOutcomes laplace = plain_laplace(truth, epsilon, secret);
  return fmt::format(
      "| {} | {} | {:.1f}% | {:.2f} | {:.0f}% | {:.0f}% | {:.0f}% | {:.2f} | {:.2f} | {:.2f} |\n",
      network.name, epsilon, 100 * median(ours.errors),
      median(ours.errors) / median(laplace.errors), ours.within.percent(), ours.between.percent(),
      ours.totals.percent(), ours.mean_width() / laplace.mean_width(), blind, planned());
}

void print_speed(std::uint64_t releases) {
  const TemporaryFile graph("graph.mtx");
  const TemporaryFile groups("groups.csv");
  run_tool("generate --model power-law --nodes 1e6 --degree 20 --seed 1 -o", graph);
  {
    std::ofstream roster(groups.path());
    for (int node = 1; node <= 1000000; ++node) roster << node << ",g" << node % 10 << '\n';
  }
  std::vector<double> ratios;
  for (std::uint64_t seed = 0; seed < releases; ++seed) {
    const std::string line = fmt::format("estimate --epsilon 1 --insecure-seed {} --groups {}{}",
                                         seed, groups.path(), execution_options());
    ratios.push_back(run_tool(line, graph).seconds / run_tool("inspect", graph).seconds);
  }
  report("10 groups on 10 million edges, over inspect", median(ratios));
}

void tables(const Arguments& arguments) {
  const std::string part = arguments.empty() ? "" : arguments[0];
  const std::uint64_t releases = count_argument(arguments, 1, 40);
  if (part == "speed") return print_speed(releases);
  std::vector<Network> networks;
  if (part == "generated") {
    for (const Family& family : families())
      networks.push_back(block_graph(family, first_unseen_seed + networks.size()));
  } else if (part == "public" && !data_folder().empty()) {
    networks = public_networks(std::filesystem::path(data_folder()) / "groups");
  } else {
    throw InputError("give generated, speed, or public with --data");
  }
  std::vector<std::string> rows(networks.size() * usual_epsilons.size());
  for_each_case(rows.size(), [&](std::size_t at, const Execution& serial) {
    rows[at] =
        measure(networks[at / usual_epsilons.size()], usual_epsilons.at(at % usual_epsilons.size()),
                releases, arguments.size() > 2, serial);
  });
  fmt::print(
      "| Network | ε | Median summed error | Over Laplace's | Covered within | Covered between | "
      "Totals covered | Width over Laplace's | Forecast over the error | The same with "
      "--max-degree |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n{}",
      fmt::join(rows, ""));
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::tables, count, words);
}
