// host_share [NODES] [RELEASES] [PER-MILLE FORGED]
// Splits `erdos-renyi` releases on the CPU, at degree 50 and epsilon 1, into the time in kernels
// that a GPU would run and the time that stays on the host. Copies count as the host's, and reading
// is left out. Forged nodes have degree 500.
//
// Each release runs twice from one seed, with the tests on the host and on the back end. Both
// shares are of the first run's time, since a GPU's plain kernels would make the second look
// better.

#include "cpu/cpu_backend.hpp"
#include "forgeries.hpp"

namespace nodeveil::bench {
namespace {

template <class Work>
void add_time(double& total, const Work& work) {
  const double start = processor_seconds();
  work();
  total += processor_seconds() - start;
}

class TimedKernels final : public FactorKernels {
 public:
  TimedKernels(std::unique_ptr<FactorKernels> inner, double& total)
      : inner_(std::move(inner)), total_(total) {}

  void reserve(std::uint32_t rank, std::size_t games) override { inner_->reserve(rank, games); }
  [[nodiscard]] const std::uint64_t* starts() const override { return inner_->starts(); }
  [[nodiscard]] const std::uint32_t* neighbours() const override { return inner_->neighbours(); }
  [[nodiscard]] const float* directions() const override { return inner_->directions(); }
  void play(std::span<GameView> games, std::uint64_t sweeps) override {
    add_time(total_, [&] { inner_->play(games, sweeps); });
  }
  void weigh(const SparsePlusLowRank& matrix) override {
    add_time(total_, [&] { inner_->weigh(matrix); });
  }
  void ascend(const AscentView& ascent, std::uint64_t sweeps) override {
    add_time(total_, [&] { inner_->ascend(ascent, sweeps); });
  }
  void multiply(const SparsePlusLowRank& matrix, const double* vector, double* product) override {
    add_time(total_, [&] { inner_->multiply(matrix, vector, product); });
  }

 private:
  std::unique_ptr<FactorKernels> inner_;
  double& total_;
};

/// Only a game's kernels are timed. ADMM's maps and projectors would count as the host's.
class TimedBackend final : public Backend {
 public:
  void upload_bytes(const void* source, void* target, std::size_t bytes) override {
    inner_->upload_bytes(source, target, bytes);
  }
  void download_bytes(const void* source, void* target, std::size_t bytes) override {
    inner_->download_bytes(source, target, bytes);
  }
  std::vector<double> gather(const double* source, const std::vector<std::size_t>& at) override {
    return inner_->gather(source, at);
  }
  void run(const Transform& kernel, std::size_t size) override {
    add_time(in_kernels, [&] { inner_->run(kernel, size); });
  }
  void sum(const Reduction& kernel, std::size_t size, double* total) override {
    add_time(in_kernels, [&] { inner_->sum(kernel, size, total); });
  }
  void multiply(std::size_t order, float scale, bool transpose_left, const float* left,
                const float* right, float* result) override {
    inner_->multiply(order, scale, transpose_left, left, right, result);
  }
  std::unique_ptr<AffineMap> map(const Affine& affine) override { return inner_->map(affine); }
  std::unique_ptr<ConeProjector> projector(const Cones& cones) override {
    return inner_->projector(cones);
  }
  std::unique_ptr<FactorKernels> factor_kernels(
      const std::shared_ptr<const SparseGraph>& graph) override {
    return std::make_unique<TimedKernels>(inner_->factor_kernels(graph), in_kernels);
  }

  double in_kernels = 0;

 private:
  Array<void> allocate_bytes(std::size_t bytes) override {
    return inner_->allocate<std::byte>(bytes);
  }

  std::unique_ptr<Backend> inner_ = make_cpu_backend(1);
};

struct TimeSplit {
  double whole = 0;
  double on_host = 0;

  std::uint64_t add(const Graph& graph, const EstimateOptions& options) {
    const auto backend = std::make_shared<TimedBackend>();
    Devices devices({1, Device::cpu}, backend);
    Solvers solvers(devices);
    double taken = 0;
    std::uint64_t edges = 0;
    add_time(taken, [&] { edges = make_release(graph, options, solvers).edges; });
    whole += taken;
    on_host += taken - backend->in_kernels;
    return edges;
  }
};

void host_share(const Arguments& arguments) {
  const std::uint64_t nodes = count_argument(arguments, 0, 100000);
  const double share =
      arguments.size() > 2 ? static_cast<double>(count_argument(arguments, 2, 0)) / 1000 : 0;
  TimeSplit plain;
  TimeSplit certified;
  for (std::uint64_t seed = 1; seed <= count_argument(arguments, 1, 3); ++seed) {
    const ForgedCase one{nodes, 50, share > 0 ? Forgery{Attack::hubs, 10} : Forgery(), share, seed};
    const Graph graph = one.graph();
    if (plain.add(graph, one.options()) !=
        certified.add(graph, one.options().set_certify_on(CertifyOn::gpu)))
      throw std::runtime_error("the two runs of one seed drew different counts");
  }
  report("seconds in all", plain.whole);
  report("per cent on the host, with --certify-on host", 100 * plain.on_host / plain.whole);
  report("per cent on the host, with --certify-on gpu", 100 * certified.on_host / plain.whole);
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::host_share, count, words);
}
