// calibrate_tables
// Chooses `TableConstants` on generated block graphs alone. Each line of standard input is one of
//   NAME VALUE    sets a constant
//   show          prints each family's errors and coverage
//   search STEP   moves each constant by the factor STEP, up or down, while that lowers the cost

#include <iostream>

#include "publish/table.hpp"
#include "simulated_queries.hpp"

namespace nodeveil::bench {
namespace {

const auto& constant_names() {
  static const std::vector<std::pair<std::string, double TableConstants::*>> names{
      {"draw_share", &TableConstants::draw_share},
      {"draw_decay", &TableConstants::draw_decay},
      {"least_draw_size", &TableConstants::least_draw_size},
      {"nodes_above_draw", &TableConstants::nodes_above_draw},
      {"draw_prior_power", &TableConstants::draw_prior_power},
      {"most_node_spread", &TableConstants::most_node_spread},
      {"blind_node_spread", &TableConstants::blind_node_spread},
      {"totals_share", &TableConstants::totals_share},
      {"totals_decay", &TableConstants::totals_decay},
      {"totals_growth", &TableConstants::totals_growth},
      {"pilot_share", &TableConstants::pilot_share},
      {"least_pilot_signal", &TableConstants::least_pilot_signal},
      {"nodes_above_cap", &TableConstants::nodes_above_cap},
      {"least_cap_margin", &TableConstants::least_cap_margin},
      {"cap_caution", &TableConstants::cap_caution},
      {"within_cap_factor", &TableConstants::within_cap_factor},
      {"between_cap_factor", &TableConstants::between_cap_factor},
      {"within_weight", &TableConstants::within_weight},
      {"signal_power", &TableConstants::signal_power},
      {"size_power", &TableConstants::size_power},
      {"within_cell_spread", &TableConstants::within_cell_spread},
      {"between_cell_spread", &TableConstants::between_cell_spread},
      {"sparsity_power", &TableConstants::sparsity_power},
      {"loss_spread", &TableConstants::loss_spread},
      {"loss_doubt", &TableConstants::loss_doubt},
      {"most_quantile", &TableConstants::most_quantile},
      {"doubted_spread_factor", &TableConstants::doubted_spread_factor},
      {"doubted_spread_margin", &TableConstants::doubted_spread_margin}};
  return names;
}

struct TableSubject {
  TableSubject(const Family& family, std::uint64_t seed) : network(block_graph(family, seed)) {
    for (const double epsilon : usual_epsilons) laplace.push_back(plain_laplace(truth, epsilon));
  }

  void simulate(const TableConstants& constants) {
    // A table of many cells varies little between releases.
    const std::size_t releases = std::clamp<std::size_t>(400 / truth.cells.size(), 2, 36);
    TableRequest request{.groups = {}, .confidence = 0.9};
    for (const std::uint64_t size : truth.sizes)
      request.groups.push_back({std::to_string(request.groups.size()), size});
    ours.clear();
    for (const double epsilon : usual_epsilons) {
      request.epsilon = epsilon;
      ours.emplace_back();
      for (std::size_t seed = 0; seed < releases; ++seed) {
        queries.restart(epsilon, seed + 1000 * ours.size() + network.graph.edges());
        ours.back().add(publish_table(queries, request, constants), truth);
      }
    }
  }

  Network network;
  TrueTable truth{network};
  SimulatedQueries queries{network};
  std::vector<TableOutcomes> laplace;
  std::vector<TableOutcomes> ours;
};
using TableSubjects = std::vector<std::unique_ptr<TableSubject>>;

/// The mean logarithm of the errors, with a penalty for each way to fall behind Laplace noise or to
/// cover too seldom.
double cost_of(const TableConstants& constants, TableSubjects& subjects) {
  for_each_case(subjects.size(),
                [&](std::size_t at, const Execution&) { subjects[at]->simulate(constants); });
  double cost = 0;
  for (const auto& subject : subjects) {
    for (std::size_t at = 0; at < usual_epsilons.size(); ++at) {
      const TableOutcomes& ours = subject->ours[at];
      const double error = geometric_mean(ours.errors);
      cost += std::log(error) + 0.2 * std::log(median(ours.total_errors) + 0.002) +
              0.05 * std::log(ours.mean_width());
      cost += 5 * std::max(0.0, error / geometric_mean(subject->laplace[at].errors) - 1);
      cost += std::max(0.0, ours.mean_width() / subject->laplace[at].mean_width() - 1.4);
      for (const Coverage& coverage : {ours.within, ours.between, ours.totals})
        cost += 0.02 * std::max(0.0, 88 - coverage.percent());
    }
  }
  return cost / static_cast<double>(subjects.size() * usual_epsilons.size());
}

void show(const TableSubjects& subjects) {
  fmt::print(
      "At each epsilon: error in %, over Laplace's; coverage within, between and of totals; width "
      "over Laplace's\n");
  for (const auto& subject : subjects) {
    fmt::print("{:<50}", subject->network.name);
    for (std::size_t at = 0; at < usual_epsilons.size(); ++at) {
      const TableOutcomes& ours = subject->ours[at];
      fmt::print(" |{:6.1f} {:4.2f} {:3.0f} {:3.0f} {:3.0f} {:4.2f}", 100 * median(ours.errors),
                 median(ours.errors) / median(subject->laplace[at].errors), ours.within.percent(),
                 ours.between.percent(), ours.totals.percent(),
                 ours.mean_width() / subject->laplace[at].mean_width());
    }
    fmt::print("\n");
  }
}

void search(TableConstants& constants, double step, TableSubjects& subjects) {
  constexpr double least_gain = 0.001;
  double best = cost_of(constants, subjects);
  for (const auto& [name, field] : constant_names()) {
    for (const double factor : {step, 1 / step}) {
      const double before = constants.*field;
      for (TableConstants trial = constants;; constants = trial) {
        trial.*field *= factor;
        const double cost = cost_of(trial, subjects);
        if (!(cost < best - least_gain)) break;
        best = cost;
      }
      if (constants.*field != before) break;
    }
    fmt::print("{} {:.3g}    cost {:.4f}\n", name, constants.*field, best);
    static_cast<void>(std::fflush(stdout));
  }
}

void calibrate_tables(const Arguments& /*arguments*/) {
  TableSubjects subjects;
  for (const Family& family : families())
    subjects.push_back(std::make_unique<TableSubject>(family, subjects.size()));
  TableConstants constants;
  for (std::string word; std::cin >> word; static_cast<void>(std::fflush(stdout))) {
    double value = 0;
    const auto named =
        std::ranges::find(constant_names(), word, [](const auto& entry) { return entry.first; });
    if (word == "show") {
      report("The cost", cost_of(constants, subjects));
      show(subjects);
    } else if (word == "search" && std::cin >> value) {
      search(constants, value, subjects);
    } else if (named == constant_names().end() || !(std::cin >> constants.*(named->second))) {
      throw InputError("give show, search STEP, or a constant and its value, not " + word);
    }
  }
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::calibrate_tables, count, words);
}
