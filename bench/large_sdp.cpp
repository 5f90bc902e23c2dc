// large_sdp cut [ORDER] | warm
// `solve` on a generated max-cut problem of degree 10, or on 64 nearby problems, warm beside cold.

#include <sys/resource.h>

#include <random>

#include "tool_run.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {
namespace {

/// Max-cut, or else Lovász's theta.
Sdp problem_on(const Graph& graph, bool cut) {
  const TemporaryFile file("problem.dat-s");
  const Adjacency& lists = Adjacency::of(graph);
  {
    std::ofstream text(file.path());
    const std::uint64_t variables = cut ? graph.nodes() : graph.edges() + 1;
    text << variables << "\n1\n" << graph.nodes() << "\n";
    for (std::uint64_t variable = 0; variable < variables; ++variable)
      text << (cut || variable == 0 ? "1 " : "0 ");
    const auto put = [&](std::uint64_t matrix, Node i, Node j, double value) {
      text << '\n' << matrix << " 1 " << i + 1 << ' ' << j + 1 << ' ' << value;
    };
    std::uint64_t last = 1;
    for (Node node = 0; node < graph.nodes(); ++node) {
      put(cut ? node + 1 : 1, node, node, 1);
      for (Node other = 0; !cut && other <= node; ++other) put(0, other, node, 1);
      if (node >= lists.stored()) continue;
      if (cut) put(0, node, node, lists.degree(node) / 4.0);
      for (const Node other : lists.neighbours(node)) {
        if (other < node) put(cut ? 0 : ++last, other, node, cut ? -0.25 : 1);
      }
    }
  }
  return Sdp::read(file.path());
}

void large_sdp(const Arguments& arguments) {
  if (arguments.empty() || arguments[0] == "cut") {
    const Sdp sdp = problem_on(generate({count_argument(arguments, 1, 100000), 10, 1}), true);
    Solution found;
    const double taken =
        seconds([&] { found = solve(sdp, SolveOptions().set_dense_blocks(false), execution()); });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return fmt::print("{} with a gap of {:.1e}, at rank {} after {} sweeps: {:.1f} s, {} MB\n",
                      name(found.status), found.gap, found.factor().size() / found.variables.size(),
                      found.iterations, taken, usage.ru_maxrss / 1000);
  }
  // The costs take a random walk, in steps of a thousandth of an entry of Y.
  const Graph graph = generate({50, 10, 1});
  std::array<double, 2> taken{};
  std::array<double, 2> iterations{};
  for (const bool warm : {false, true}) {
    ConicSolver solver(problem_on(graph, false));
    std::vector<double> costs(graph.edges() + 1);
    costs[0] = 1;
    std::mt19937 random(1);
    for (int problem = 0; problem < 64; ++problem) {
      for (double& cost : costs) cost += std::normal_distribution(0.0, 1e-3 / 50)(random);
      solver.set_costs(costs);
      taken.at(warm ? 1 : 0) += seconds([&] {
        const Solution found = solver.solve(SolveOptions().set_warm_start(warm), execution());
        if (found.status != SolveStatus::optimal) throw std::runtime_error("not solved");
        iterations.at(warm ? 1 : 0) += static_cast<double>(found.iterations) / 64;
      });
    }
  }
  report("64 nearby problems, cold over warm", taken[0] / taken[1]);
  fmt::print("iterations a problem: {:.0f} cold, {:.0f} warm\n", iterations[0], iterations[1]);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::large_sdp, count, words);
}
