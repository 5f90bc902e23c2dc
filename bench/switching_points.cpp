// switching_points [LARGEST_ORDER]
// Times each way of projecting three blocks. With `--device cuda`, it also prints the settings at
// which one method overtakes another on this GPU.

#include <limits>
#include <random>

#include "cpu/cpu_backend.hpp"
#include "device/cuda_loader.hpp"
#include "polynomial_filter.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support.hpp"

namespace nodeveil::bench {
namespace {

constexpr std::size_t never = std::numeric_limits<std::uint32_t>::max();

/// Three blocks of noise, shifted so that a few eigenvalues in a hundred are positive.
class NoiseBlocks {
 public:
  NoiseBlocks(Backend& backend, std::size_t order)
      : backend_(backend), order_(order), cones_{0, {}, {}, 0, {{order}, {order}, {order}}} {
    std::mt19937 random(1);
    std::vector<double> point(cones_.rows());
    for (double& value : point) value = std::normal_distribution<double>()(random);
    for (std::size_t i = 0; i < 3 * order; ++i) {
      point[cones_.block_start(i / order) + packed_index(order, i % order, i % order)] -=
          1.2 * std::sqrt(order);
    }
    point_ = backend.copy_of(point);
    projected_ = backend.copy_of(point);
  }

  double by_eigensolver() {
    const auto projector = backend_.projector(cones_);
    return time([&] { projector->project(point_.get(), projected_.get(), Accuracy::exact); });
  }

  double by_filter() {
    PolynomialFilter filter(backend_, order_);
    return time([&] {
      for (std::size_t block = 0; block < 3; ++block) {
        const std::size_t start = cones_.block_start(block);
        filter.project(order_, point_.get() + start, projected_.get() + start);
      }
    });
  }

 private:
  template <class Work>
  double time(const Work& work) {
    std::vector<double> times(3);
    for (double& taken : times) {
      taken = seconds([&] {
        work();
        backend_.fetch(projected_.get(), 1);
      });
    }
    return median(times);
  }

  Backend& backend_;
  std::size_t order_;
  Cones cones_;
  Buffer point_;
  Buffer projected_;
};

/// 100 iterations of ADMM on a spectral program with blocks of this order, start-up included.
double admm_seconds(std::size_t order, Device device) {
  const double degree = static_cast<double>(order) / 5;
  const Graph graph = generate({.nodes = order - 1, .degree = degree, .seed = 1});
  const Adjacency& adjacency = Adjacency::of(graph);
  const SpectralSdp sdp(adjacency, {4 * std::sqrt(degree), static_cast<double>(graph.edges())});
  Execution where = execution();
  where.device = device;
  return seconds([&] {
    Devices devices(where);
    AdmmSolver solver(devices, sdp.problem(dense_graph(adjacency)), sdp.cold_start());
    while (solver.iterations() < 100) solver.advance();
  });
}

void find_switching_points(const Arguments& arguments) {
  const bool on_gpu = execution().device == Device::cuda;
  const std::size_t largest = count_argument(arguments, 0, on_gpu ? 4096 : 1024);
  const auto cpu = make_cpu_backend(1);
  SwitchingPoints found{0, never, never, never};
  // Each point is where the challenger starts to win for good.
  const auto contest = [](std::size_t& point, std::size_t size, bool challenger_wins) {
    point = challenger_wins ? std::min(point, size) : never;
  };
  fmt::print("Times over that of the CPU's eigensolver on one thread.\norder  CPU filter{}\n",
             on_gpu ? "   batched     dense   partial    filter" : "");
  for (std::size_t order = 32; order <= largest; order *= 2) {
    const double unit = NoiseBlocks(*cpu, order).by_eigensolver();
    fmt::print("{:5}{:12.3f}", order, NoiseBlocks(*cpu, order).by_filter() / unit);
    if (on_gpu) {
      const auto time = [&](SwitchingPoints points, double (NoiseBlocks::*method)()) {
        const auto card = cuda_module().open(usable_gpus().front().index, points);
        const auto backend = card->lease();
        const double ratio = (NoiseBlocks(*backend, order).*method)() / unit;
        fmt::print("{:10.4f}", ratio);
        return ratio;
      };
      const double batched = time({never, never, never}, &NoiseBlocks::by_eigensolver);
      const double dense = time({0, never, never}, &NoiseBlocks::by_eigensolver);
      const double partial = time({0, 0, never}, &NoiseBlocks::by_eigensolver);
      const double filter = time({}, &NoiseBlocks::by_filter);
      if (batched < std::min(dense, partial)) found.batched_up_to = order;
      contest(found.partial_from, order, partial < dense);
      contest(found.filter_from, order, filter < std::min({batched, dense, partial}));
      if (order <= 1024) {
        contest(found.auto_from, 3 * packed_size(order),
                admm_seconds(order, Device::cuda) < admm_seconds(order, Device::cpu));
      }
    }
    fmt::print("\n");
  }
  if (!on_gpu) return;
  fmt::print("NODEVEIL_CUDA=batched_up_to={},partial_from={},filter_from={},auto_from={}\n",
             found.batched_up_to, found.partial_from, found.filter_from, found.auto_from);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::find_switching_points, count, words);
}
