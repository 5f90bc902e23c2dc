// Every struct crosses the library's boundary here, so a changed layout shows.

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <nodeveil/nodeveil.hpp>

namespace {

void check(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

template <class Error, class Work>
bool throws(const Work& work) {
  try {
    work();
  } catch (const Error&) {
    return true;
  }
  return false;
}

void read_files() {
  using namespace nodeveil;
  std::ofstream("log.csv") << "Contacts\nwhen;boss;clerk\n1;a;b\n2;b;a\n3;b;c\n4;c;c\n";
  const ReadOptions options{.nodes = 9,
                            .header = true,
                            .format = "csv",
                            .separator = "semicolon",
                            .columns = {"boss", "3"},
                            .skip = 1};
  validate(options);
  const Graph graph = Graph::read("log.csv", options);
  const GraphSource& source = graph.source();
  check(graph.nodes() == 9 && graph.edges() == 2 && graph.max_degree() == 2, "counts");
  check(source.format == "csv" && source.separator == "semicolon" && source.header &&
            source.columns.at(1) == 3 && source.skipped_lines == 1 && !source.guessed,
        "form");
  check(source.loops == 1 && source.reversed == 1 && source.node_count == NodeCount::given,
        "drops");

  std::ofstream("plain.txt") << "1 2\n2 3\n";
  check(estimate(Graph::read("plain.txt", {.nodes = 5, .guess = true}), {.epsilon = 1}).is_private,
        "a release after guess");
  check(throws<InputError>([] { Graph::read("missing"); }), "InputError");
}

void release_and_score() {
  using namespace nodeveil;
  generate({.nodes = 200, .degree = 20, .seed = 1, .attack = Attack::hubs, .corruption = 0.02})
      .write("forged.mtx.gz");
  const Graph graph = Graph::read("forged.mtx.gz");
  int reports = 0;
  const Execution execution{
      .threads = 2, .device = Device::cpu, .progress = [&](const Progress&) { ++reports; }};
  const Release any = estimate(graph, {.epsilon = 2, .insecure_seed = 1}, execution);
  check(any.cap && !any.stages && !any.is_private && any.nodes == 200 && any.epsilon == 2, "any");
  check(any.average_degree == static_cast<double>(any.edges) / 100, "average degree");
  const Release staged =
      estimate(graph, {4, Model::erdos_renyi, 1, {}, 0.02, Algorithm::two_stage}, execution);
  check(staged.stages && staged.stages->coarse_epsilon + staged.stages->fine_epsilon == 4,
        "stages");
  check(staged.edges > 1700 && staged.edges < 2300 && reports > 0, "erdos-renyi");
  const RobustEstimate found = robust(graph, {Model::inhomogeneous, 0.02, 1});
  check(found.suspects.size() >= 4 && !found.suspects[0].name.empty(), "robust");

  const std::vector<Edge> edges{{0, 1}, {0, 2}, {0, 3}};
  const Graph star = Graph::from_edges(4, edges);
  const Bracket cover = score(star, CapScoreOptions{2, 0, {0}}).at(0);
  check(cover.lower <= 1 && cover.upper >= 1, "cap score");
  check(score(star, SpectralScoreOptions{5, {1, 2}}).size() == 2, "spectral score");
  check(
      Graph::from_csr(std::vector<std::uint64_t>{0, 1, 1}, std::vector<std::uint32_t>{1}).edges() ==
          1,
      "CSR");
  check(throws<Cancelled>([&] {
          score(star, SpectralScoreOptions{5, {2}}, {.cancelled = [] { return true; }});
        }),
        "Cancelled");
}

void plan_and_solve() {
  using namespace nodeveil;
  const Plan forecast = plan({.nodes = 10000, .degree = 20, .target_error = 0.01});
  check(forecast.edges == 100000 && forecast.epsilon_needed && forecast.lower_bounds.size() == 3,
        "plan");
  std::ofstream("small.dat-s") << "2\n1\n2\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n";
  const Solution solution = solve(Sdp::read("small.dat-s"), {.accuracy = 1e-7});
  check(solution.status == SolveStatus::optimal && std::abs(solution.objective - 4) < 1e-4,
        "solve");
  check(solution.variables.size() == 2 && solution.blocks.at(0).dual.size() == 4, "solution");
  solution.write("answer");
  check(list_devices().cpu_threads > 0, "devices");
}

}  // namespace

int main() try {
  read_files();
  release_and_score();
  plan_and_solve();
} catch (const std::exception& error) {
  std::cerr << "a C++ program broke at: " << error.what() << '\n';
  return EXIT_FAILURE;
}
