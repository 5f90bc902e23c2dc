// gpu_speed [MOST_NODES]
// A release and a grid of scores under `erdos-renyi`, on the GPUs and on the CPU, as the graph
// grows. The first size at which the GPUs win is the switching point `game_from`.

#include "nodeveil/nodeveil.hpp"
#include "support.hpp"

namespace nodeveil::bench {
namespace {

void gpu_speed(const Arguments& arguments) {
  const Execution cpu{execution().threads, Device::cpu};
  const Execution cards{execution().threads, Device::cuda};
  validate(cards);
  fmt::print("| Nodes | Work | CPU, seconds | GPUs, seconds | Ratio |\n|--:|---|--:|--:|--:|\n");
  std::optional<std::uint64_t> game_from;
  for (std::uint64_t nodes = 1000; nodes <= count_argument(arguments, 0, 300000); nodes *= 4) {
    const Graph graph = generate({.nodes = nodes,
                                  .degree = 50,
                                  .seed = 1,
                                  .attack = Attack::hubs,
                                  .corruption = 0.01,
                                  .hub_degree = 500});
    const auto compare = [&](const char* name, const auto& work) {
      const double on_cpu = seconds([&] { work(cpu); });
      const double on_gpus = seconds([&] { work(cards); });
      fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} |\n", nodes, name, on_cpu, on_gpus,
                 on_cpu / on_gpus);
      return on_gpus < on_cpu;
    };
    const bool won = compare("a release", [&](const Execution& where) {
      estimate(graph, {1, Model::erdos_renyi, 1, std::nullopt, 0.01}, where);
    });
    compare("a release, with --certify-on gpu", [&](const Execution& where) {
      estimate(graph,
               EstimateOptions{1, Model::erdos_renyi, 1, std::nullopt, 0.01}.set_certify_on(
                   where.device == Device::cpu ? CertifyOn::host : CertifyOn::gpu),
               where);
    });
    compare("a grid of 8", [&](const Execution& where) {
      score(graph,
            SpectralScoreOptions{
                43, {48, 48.5, 49, 49.5, 50, 50.5, 51, 51.5}, static_cast<double>(nodes) / 1000},
            where);
    });
    game_from =
        won ? game_from.value_or(2 * graph.edges() + 40 * nodes) : std::optional<std::uint64_t>();
  }
  fmt::print("\n{}\n", game_from ? fmt::format("NODEVEIL_CUDA=game_from={}", *game_from)
                                 : "The GPUs did not win at the largest size.");
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::gpu_speed, count, words);
}
