// audit [STEPS] [RELEASES]
// Searches for the neighbours that each estimator tells apart best, and then attacks the tool
// itself on them. It exits 1 if either part shows more than epsilon.

#include <nlohmann/json.hpp>

#include "audit/outside.hpp"
#include "audit/tables.hpp"
#include "tool_run.hpp"
#include "trusted/release/calibration.hpp"

namespace nodeveil::bench {
namespace {

struct Stage {
  std::string name;
  std::function<Domain(std::uint64_t)> domain;
  /// The tool's options that use this stage. The stages of a two-stage draw are audited apart.
  std::vector<std::string> commands = {};
  Solver solver = Solver::automatic;
  audit::Pair exhaustive = {};
  audit::Pair climbed = {};
};

std::vector<Stage> stages() {
  std::vector<Stage> all{
      {"any",
       [](std::uint64_t nodes) { return any_graph_domain(nodes, cap_prior_power(nodes, 2)); },
       {"--model any"}},
      {"any, with the prior of large graphs",
       [](std::uint64_t nodes) { return any_graph_domain(nodes, 2.5); }}};
  for (const Model model : {Model::inhomogeneous, Model::erdos_renyi}) {
    const bool spread = model == Model::inhomogeneous;
    const std::string name = spread ? "inhomogeneous" : "erdos-renyi";
    const std::string command = "--model " + name + (spread ? " --spread 1.5" : "");
    const EstimateOptions tuned{.epsilon = 2, .model = model, .spread = spread ? 1.5 : 1};
    const EstimateOptions paper{
        .model = model, .spread = tuned.spread, .corruption = 0.4, .constants = Constants::paper};
    all.push_back({name + ", joint",
                   [=](std::uint64_t nodes) { return Calibration(nodes, tuned).joint(); },
                   {command}});
    if (!spread)
      all.push_back({name + ", joint, by the game",
                     all.back().domain,
                     {command + " --solver factors"},
                     Solver::factors});
    all.push_back({name + ", joint, the paper's constants",
                   [=](std::uint64_t nodes) { return Calibration(nodes, paper).joint(); },
                   {command + " --constants paper --corruption 0.4"}});
    all.push_back({name + ", coarse",
                   [=](std::uint64_t nodes) { return Calibration(nodes, tuned).coarse(); },
                   {command + " --algorithm coarse", command + " --algorithm two-stage"}});
    for (const double density : {0.0, 0.2, 0.8}) {
      all.push_back(
          {fmt::format("{}, fine after a density of {}", name, density), [=](std::uint64_t nodes) {
             return Calibration(nodes, tuned)
                 .fine(std::round(density * static_cast<double>(nodes * (nodes - 1)) / 2));
           }});
    }
  }
  return all;
}

void search(Stage& stage, std::uint64_t steps) {
  const audit::Mechanism mechanism = audit::mechanism_of(stage.domain, stage.solver);
  for (std::size_t nodes = 2; nodes <= 5; ++nodes)
    stage.exhaustive = worse(stage.exhaustive, audit::worst_of_all(mechanism, nodes));
  for (const std::size_t nodes : stage.domain(2).shape ? std::vector<std::size_t>{8, 16, 40}
                                                       : std::vector<std::size_t>{8, 12}) {
    const std::uint64_t scaled = std::max<std::uint64_t>(steps * 8 / nodes, 1);
    stage.climbed =
        worse(stage.climbed,
              audit::climb(mechanism, audit::starting_pairs(nodes, stage.domain(nodes)), scaled));
  }
}

/// The exit status, the output's length, and every field. A field that is no number counts by
/// value.
audit::Observation observe(const ToolRun& run) {
  audit::Observation seen{{"exit status", run.status},
                          {"length", static_cast<double>(run.output.size())}};
  const auto fields = nlohmann::json::parse(run.output, nullptr, false);
  for (const auto& field : fields.items()) {
    const bool is_number = field.value().is_number();
    seen[is_number ? field.key() : field.key() + "=" + field.value().dump()] =
        is_number ? field.value().get<double>() : 1;
  }
  return seen;
}

/// The files are edge lists, in which an isolated node leaves no trace.
audit::Finding attack(const std::string& command, const audit::Pair& pair, std::uint64_t releases,
                      double false_alarm) {
  std::array<std::vector<audit::Observation>, 2> runs;
  for (std::size_t side = 0; side < 2; ++side) {
    const TemporaryFile file("audit.txt");
    std::string rows;
    for (const Edge edge : audit::edges_of(pair.graphs.at(side)))
      rows += fmt::format("{} {}\n", edge.from, edge.to);
    std::ofstream(file.path()) << rows;
    const std::string line = fmt::format("estimate --json --quiet --threads 2 --nodes {} {}",
                                         pair.graphs[0].size(), command);
    run_tool(line, file);  // Two graphs that both fail would show nothing.
    while (runs.at(side).size() < releases) runs.at(side).push_back(observe(try_tool(line, file)));
  }
  return audit::bound_epsilon({runs[0], runs[1]}, false_alarm);
}

void run_audit(const Arguments& arguments) {
  std::vector<Stage> all = stages();
  Workers(execution().threads).for_each(all.size(), [&](std::size_t index) {
    search(all[index], count_argument(arguments, 0, 15));
  });
  bool violated = false;
  std::size_t commands = 0;
  fmt::print("The largest log-ratio over epsilon, at epsilon {}, to within {}:\n\n",
             fmt::join(audit::epsilons, ", "), audit::gap);
  fmt::print("| Estimator | Every pair to 5 nodes | Climbing | At nodes |\n|---|--:|--:|--:|\n");
  for (const Stage& stage : all) {
    fmt::print("| {} | {:.3f} | {:.3f} | {} |\n", stage.name, stage.exhaustive.share,
               stage.climbed.share, stage.climbed.graphs[0].size());
    violated = violated || audit::is_violation(worse(stage.exhaustive, stage.climbed).share);
    commands += stage.commands.size();
  }

  fmt::print(
      "\nOver every pair on 5 nodes:\n\n| Groups | Secret | Plan | Largest log-ratio over epsilon "
      "|\n|--:|---|---|--:|\n");
  for (const std::size_t groups : {1U, 2U, 3U}) {
    for (const audit::TableCase& setting : audit::table_cases(groups)) {
      const double share = audit::worst_table_share(setting, 5);
      fmt::print("| {} | {} | {} | {:.3f} |\n", groups, setting.secret, setting.name, share);
      violated = violated || audit::is_violation(share);
    }
  }

  constexpr double epsilon = 2;
  constexpr double false_alarm = 0.01;
  const std::uint64_t releases = std::max<std::uint64_t>(count_argument(arguments, 1, 1000), 2);
  fmt::print("\nFrom {} releases a graph at epsilon {}, with a false-alarm rate of {} in all:\n\n",
             releases, epsilon, false_alarm);
  fmt::print("| Options | Epsilon is at least | Shown by |\n|---|--:|---|\n");
  for (const Stage& stage : all) {
    for (const std::string& command : stage.commands) {
      const auto [event, shown] = attack(fmt::format("--epsilon {} {}", epsilon, command),
                                         worse(stage.exhaustive, stage.climbed), releases,
                                         false_alarm / static_cast<double>(commands));
      fmt::print("| `{}` | {:.2f} | {} {} {:.3g} |\n", command, shown, event.field,
                 event.at_least ? "≥" : "<", event.threshold);
      violated = violated || shown > epsilon;
    }
  }
  if (violated) throw std::runtime_error("THE AUDIT FAILED: some pair shows more than epsilon");
  fmt::print("\nNo pair showed more than epsilon.\n");
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::run_audit, count, words);
}
