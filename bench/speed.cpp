// speed [--benchmark_filter=REGEX ...]
// Times kernels, an iteration, a score, a batch, a release and reading.
//
// speed spectral FILE TOLERANCE DEGREE | cap FILE CAP EDGES | solve FILE ACCURACY SECONDS
// speed read FILE
// Times one case for scripts/compare, and gives its answer as counters.

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "graph_text.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil::bench {
namespace {

template <class Work>
void add_case(const std::string& name, Work work) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns it
  benchmark::RegisterBenchmark(name.c_str(), work)->Unit(benchmark::kMillisecond)->UseRealTime();
}

/// Times `work` on what `prepare` makes, which is made only if the case is chosen.
template <class Prepare, class Work>
void add_timed(const std::string& name, Prepare prepare, Work work) {
  add_case(name, [=](benchmark::State& state) {
    const auto input = prepare();
    while (state.KeepRunning()) work(input, state);
  });
}

Graph dense_case(std::uint64_t nodes, bool hubs) {
  return generate({.nodes = nodes,
                   .degree = 0.2 * static_cast<double>(nodes - 1),
                   .seed = 1,
                   .attack = hubs ? Attack::hubs : Attack::none,
                   .corruption = hubs ? 0.05 : 0});
}

Graph sparse_case(std::uint64_t nodes) {
  return generate({.nodes = nodes, .degree = 20, .seed = 1, .model = RandomModel::power_law});
}

SpectralQuery planted_query(const Graph& graph) {
  const double edges = 0.1 * static_cast<double>(graph.nodes() * (graph.nodes() - 1));
  return {spectral_tolerance(graph.nodes(), edges), edges};
}

/// Runs one operation of a solver's on the spectral program of 400 nodes.
template <class Operation>
void add_kernel(const std::string& name, Operation operation) {
  add_case(name, [=](benchmark::State& state) {
    const Graph graph = dense_case(400, true);
    const SpectralSdp sdp(Adjacency::of(graph), planted_query(graph));
    const Problem problem = sdp.problem(dense_graph(Adjacency::of(graph)));
    Devices devices(execution());
    const auto backend = devices.lease(size_of(problem));
    AdmmSolver solver(backend, problem, sdp.cold_start(), 1);
    while (solver.iterations() < 50) solver.advance();
    const auto map = backend->map(problem.map);
    const auto projector = backend->projector(problem.cones);
    const Buffer input = backend->copy_of(solver.snapshot().point);
    const Buffer output = backend->allocate(problem.cones.rows());
    while (state.KeepRunning()) {
      operation(solver, *map, *projector, input.get(), output.get());
      backend->fetch(output.get(), 1);  // Waits for a GPU.
    }
  });
}

void add_kernels() {
  add_kernel("kernel/map",
             [](auto&, auto& map, auto&, auto* in, auto* out) { map.apply(in, out, 1); });
  add_kernel("kernel/adjoint",
             [](auto&, auto& map, auto&, auto* in, auto* out) { map.adjoint(in, out); });
  for (const Accuracy accuracy : {Accuracy::tracked, Accuracy::exact}) {
    add_kernel(
        accuracy == Accuracy::exact ? "kernel/exact_projection" : "kernel/tracked_projection",
        [=](auto&, auto&, auto& projector, auto* in, auto* out) {
          projector.project(in, out, accuracy);
        });
  }
  add_kernel("iteration", [](auto& solver, auto&, auto&, auto*, auto*) { solver.advance(); });
}

/// One score; 64 candidates over the range that a release at epsilon 1 is likely to fall in; and
/// the same 64 each from nothing. `options` gives the options for some offsets from -1 to 1.
template <class Prepare, class Options>
void add_scores(const std::string& name, Prepare prepare, Options options) {
  std::vector<double> offsets(64);
  for (std::size_t at = 0; at < offsets.size(); ++at)
    offsets[at] = static_cast<double>(at) / 31.5 - 1;
  add_timed("score/" + name, prepare,
            [=](const Graph& graph, auto&) { score(graph, options(graph, {0}), execution()); });
  add_timed("batch/" + name, prepare,
            [=](const Graph& graph, auto&) { score(graph, options(graph, offsets), execution()); });
  add_timed("cold/" + name, prepare, [=](const Graph& graph, auto&) {
    for (const double offset : offsets) score(graph, options(graph, {offset}), execution());
  });
}

void add_programs() {
  // Both scores rise by about 1 for each cap or tolerance of edges.
  for (const bool hubs : {false, true}) {
    add_scores(
        hubs ? "spectral_hubs" : "spectral", [=] { return dense_case(200, hubs); },
        [](const Graph& graph, std::vector<double> offsets) {
          const SpectralQuery centre = planted_query(graph);
          for (double& value : offsets)
            value = 2 * (centre.edges + 3 * value * centre.tolerance) /
                    static_cast<double>(graph.nodes());
          return SpectralScoreOptions{centre.tolerance, offsets};
        });
  }
  add_scores(
      "cap", [] { return sparse_case(20000); },
      [](const Graph& graph, std::vector<double> offsets) {
        constexpr double cap = 1000;
        for (double& value : offsets)
          value = static_cast<double>(graph.edges()) - 12 * cap + 3 * value * cap;
        return CapScoreOptions{cap, 0, offsets};
      });
  // Where the cap binds at many nodes, the solver needs a large working set.
  add_scores(
      "cap_binding", [] { return sparse_case(2000); },
      [](const Graph& graph, std::vector<double> offsets) {
        constexpr double cap = 50;
        for (double& value : offsets)
          value = 0.8 * static_cast<double>(graph.edges()) + 3 * value * cap;
        return CapScoreOptions{cap, 0, offsets};
      });
  for (const Model model : {Model::any, Model::erdos_renyi}) {
    add_timed(
        model == Model::any ? "release/any" : "release/erdos_renyi",
        [=] { return model == Model::any ? sparse_case(100000) : dense_case(400, true); },
        [=](const Graph& graph, benchmark::State& state) {
          estimate(graph, {1, model, static_cast<std::uint64_t>(state.iterations())}, execution());
        });
  }
}

void add_reading() {
  add_case("read", [](benchmark::State& state) {
    const auto path =
        std::filesystem::temp_directory_path() / fmt::format("nodeveil-{}.txt", getpid());
    std::ofstream(path) << graph_text(Adjacency::of(sparse_case(100000)), "edge-list",
                                      [](Node node) { return std::to_string(node); });
    while (state.KeepRunning()) Graph::read(path);
    std::filesystem::remove(path);
  });
}

void add_given_case(const Arguments& words) {
  const std::string& kind = words[0];
  const auto graph = [path = words.at(1)] { return Graph::read(path, {.guess = true}); };
  if (kind == "read") {
    return add_case(kind, [=](benchmark::State& state) {
      while (state.KeepRunning()) state.counters["edges"] = static_cast<double>(graph().edges());
    });
  }
  const double first = std::stod(words.at(2));
  const double second = std::stod(words.at(3));
  if (kind == "solve") {
    return add_timed(
        kind, [path = words[1]] { return Sdp::read(path); },
        [=](const Sdp& sdp, auto& state) {
          const Solution solution = solve(sdp, {first, second}, execution());
          state.SetLabel(name(solution.status));
          if (!std::isnan(solution.objective)) state.counters["objective"] = solution.objective;
        });
  }
  if (kind != "cap" && kind != "spectral")
    throw InputError("the cases are spectral, cap, solve and read");
  add_timed(kind, graph, [=](const Graph& given, auto& state) {
    const Bracket bracket =
        (kind == "cap" ? score(given, CapScoreOptions{first, 0, {second}}, execution())
                       : score(given, SpectralScoreOptions{first, {second}}, execution()))
            .front();
    state.counters["lower"] = bracket.lower;
    state.counters["upper"] = bracket.upper;
  });
}

void speed(const Arguments& arguments) {
  if (arguments.empty()) {
    add_kernels();
    add_programs();
    add_reading();
  } else {
    add_given_case(arguments);
  }
  benchmark::AddCustomContext("blas", list_devices().blas);
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  return nodeveil::bench::run(nodeveil::bench::speed, count, words);
}
