// calibrate prior|slack|discount|tolerance [NODES] [RELEASES] [FACTOR...]
// How accuracy depends on each constant, on generated graphs alone. Errors are geometric means over
// the graphs. Those of `prior` are multiples of the error with the shipped constants.

#include <optional>

#include "attack_cases.hpp"
#include "forgeries.hpp"
#include "trusted/release/count.hpp"

namespace nodeveil::bench {
namespace {

/// Heavy and light tails, sparse and dense, and a few honest hubs.
std::vector<Graph> many_shapes() {
  std::vector<Graph> graphs;
  std::uint64_t seed = 0;
  for (const auto& [nodes, degree] : {std::pair{1000U, 24.0}, {4000U, 4.0}, {10000U, 10.0}}) {
    for (const double exponent : {2.2, 2.6, 3.0, 4.0, 6.0})
      graphs.push_back(generate({nodes, degree, ++seed, RandomModel::power_law, exponent}));
    graphs.push_back(generate({nodes, degree, ++seed, RandomModel::blocks}));
    graphs.push_back(generate(
        {nodes, degree, ++seed, RandomModel::power_law, 5, Attack::hubs, 5.0 / nodes, nodes / 10}));
  }
  return graphs;
}

void calibrate_prior() {
  const std::vector<Graph> graphs = many_shapes();
  std::vector<std::optional<ScoreSurface>> surfaces(graphs.size());
  for_each_case(graphs.size(), [&](std::size_t index, const Execution& serial) {
    const Graph& graph = graphs[index];
    surfaces[index].emplace(graph, any_graph_domain(graph.nodes(), 2.5),
                            static_cast<double>(graph.edges()), 200, serial);
  });
  for (const double epsilon : {0.1, 0.5, 1.0, 2.0, 8.0}) {
    const auto print_errors = [&](double shift, const auto& change) {
      for (const double share : {0.5, 0.9}) {
        std::vector<double> ratios;
        for (std::size_t index = 0; index < graphs.size(); ++index) {
          const auto truth = static_cast<double>(graphs[index].edges());
          Domain domain = CountPlan{graphs[index].nodes(), {epsilon}}.domain();
          const double shipped = surfaces[index]->error(domain, epsilon, truth, share);
          change(domain);
          ratios.push_back(surfaces[index]->error(domain, epsilon, truth, share, shift) / shipped);
        }
        fmt::print("{}{:.2f}", share == 0.5 ? "  " : "/", geometric_mean(ratios));
      }
    };
    constexpr std::array shifts{0.0, 0.5, 1.0};
    fmt::print(
        "\nepsilon {}: median/90th percentile by the prior's power, at shifts of {} caps over "
        "epsilon\n",
        epsilon, fmt::join(shifts, ", "));
    for (const double power : {2.0, 2.5, 3.0, 3.5, 4.0}) {
      fmt::print("  D^-{:.1f}", power);
      for (const double shift : shifts) {
        print_errors(shift / epsilon, [&](Domain& domain) {
          for (std::size_t stratum = 0; stratum < domain.strata.size(); ++stratum)
            domain.strata[stratum].prior = std::pow(domain.parameters[stratum], -power);
        });
      }
      fmt::print("\n");
    }
    fmt::print("  with every second, fourth and eighth stratum:");
    for (const std::size_t stride : {2U, 4U, 8U}) {
      print_errors(0, [&](Domain& domain) {
        for (std::size_t stratum = 0; stratum < domain.strata.size(); ++stratum)
          domain.strata[stratum].prior *= stratum % stride == 0 ? 1 : 0;
      });
    }
    fmt::print("\n");
  }
}

/// The slack takes its share of epsilon, which is known. What it buys is fewer iterations.
void calibrate_slack() {
  fmt::print("slack  iterations a release: any, erdos-renyi\n");
  for (const double slack : {0.05, 0.02, 0.01, 0.005}) {
    fmt::print("{:<6}", slack);
    for (const Model model : {Model::any, Model::erdos_renyi}) {
      const bool any = model == Model::any;
      std::vector<double> iterations(any ? 400 : 60);
      for_each_case(iterations.size(), [&](std::size_t seed, const Execution& serial) {
        const Graph graph =
            any ? generate({2000, 10, seed, RandomModel::power_law, 3}) : generate({80, 20, seed});
        Devices devices(serial);
        Solvers solvers(devices);
        RandomBits random(seed);
        Estimator estimator(solvers, Adjacency::of(graph),
                            Calibration(graph.nodes(), {1, model}).joint(),
                            {.epsilon = 1, .tight = {slack}}, random);
        estimator.draw(random);
        iterations[seed] = static_cast<double>(progress_of(estimator).iterations);
      });
      fmt::print("{:10.1f}", std::reduce(iterations.begin(), iterations.end()) /
                                 static_cast<double>(iterations.size()));
    }
    fmt::print("\n");
  }
}

/// Prints the relative error under each attack, for each value that `change` puts into the domain.
template <class Change>
void compare_values(const std::vector<AttackCase>& shapes, const std::vector<double>& values,
                    double clique_share, const Change& change) {
  const std::vector<double> epsilons{0.5, 2};
  fmt::print("median error in % at epsilon {}\nvalue {:>13}    geometric mean\n",
             fmt::join(epsilons, "/"), fmt::join(attack_names, ""));
  for (const double value : values) {
    std::vector<std::vector<AttackCase::Error>> errors(attack_names.size() * shapes.size());
    const auto measure = [&](std::size_t index, const Execution& serial) {
      AttackCase one = shapes[index % shapes.size()];
      one.attack = attack_names.at(index / shapes.size());
      one.corruption = one.attack == "clique" ? clique_share : 0.05;
      Domain domain = one.domain();
      change(domain, value);
      errors[index] = one.errors(domain, epsilons, serial);
    };
    const double taken = seconds([&] { for_each_case(errors.size(), measure); });
    const auto print_mean = [&](std::size_t first, std::size_t count) {
      std::vector<double> means;
      for (std::size_t at = 0; at < epsilons.size(); ++at) {
        std::vector<double> column;
        for (const auto& row : std::span(errors).subspan(first, count))
          column.push_back(100 * row[at].median);
        means.push_back(geometric_mean(column));
      }
      fmt::print("{:>13}", fmt::format("{:.2f}", fmt::join(means, "/")));
    };
    fmt::print("{:<6}", value);
    for (std::size_t attack = 0; attack < attack_names.size(); ++attack)
      print_mean(attack * shapes.size(), shapes.size());
    print_mean(0, errors.size());
    fmt::print("{:8.0f} s\n", taken);
  }
}

/// The median error of real draws at epsilon 1 and degree 50, on a clean graph and against the
/// worst of the forgers that do best near the tolerance.
void calibrate_tolerance(std::uint64_t nodes, double share, const std::vector<double>& multiples) {
  constexpr std::size_t draws = 15;
  fmt::print("| Multiple | Clean | Worst attack | Its name |\n|--:|--:|--:|---|\n");
  for (const double multiple : multiples) {
    const auto error_under = [&](Forgery forgery) {
      const ForgedCase one{nodes, 50, forgery, share};
      const Graph graph = one.graph();
      Devices devices(execution());
      Solvers solvers(devices);
      RandomBits random(1);
      Estimator estimator(solvers, Adjacency::of(graph),
                          Calibration(nodes, one.options(), multiple).joint(), {1}, random);
      const double truth = one.clean_edges();
      std::vector<double> errors(draws);
      for (double& error : errors)
        error = 100 * std::abs(static_cast<double>(estimator.draw(random).count) / truth - 1);
      return median(errors);
    };
    const double reach = 1.4 * multiple / std::sqrt(50);
    std::map<double, std::string> errors;
    for (const Forgery forgery :
         {Forgery{Attack::hubs, 1 + reach}, Forgery{Attack::hubs, std::max(0.001, 1 - reach)},
          Forgery{Attack::island, 0.9}, Forgery{Attack::cliques, 1}})
      errors[error_under(forgery)] = forgery.name();
    fmt::print("| {} | {:.2f}% | {:.2f}% | {} |\n", multiple, error_under({}),
               errors.rbegin()->first, errors.rbegin()->second);
  }
}

void calibrate(const Arguments& arguments) {
  const std::string constant = arguments.empty() ? "" : arguments[0];
  if (constant == "prior") return calibrate_prior();
  if (constant == "slack") return calibrate_slack();
  if (constant == "discount") {
    return compare_values({{Model::inhomogeneous, 500, 40}, {Model::inhomogeneous, 1000, 10}},
                          {0.5, 0.9, 0.97, 0.99, 0.997}, 0.05, [](Domain& domain, double value) {
                            domain.shape = {value, true};
                          });
  }
  if (constant != "tolerance") throw InputError("give prior, slack, discount or tolerance");
  std::vector<double> multiples;
  for (std::size_t at = 3; at < arguments.size(); ++at)
    multiples.push_back(std::stod(arguments[at]));
  if (multiples.empty()) multiples = {2, 2.7, 3.2, 4.9};
  calibrate_tolerance(count_argument(arguments, 1, 3000),
                      static_cast<double>(count_argument(arguments, 2, 50)) / 1000, multiples);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::calibrate, count, words);
}
