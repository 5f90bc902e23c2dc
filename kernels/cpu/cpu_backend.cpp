#include "cpu/cpu_backend.hpp"

#include <algorithm>
#include <utility>

#include "cpu/parts.hpp"

namespace nodeveil {
namespace {

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : workers_(threads) {}

  Buffer allocate(std::size_t size) override {
    return {new double[size](), [](double* data) { delete[] data; }};  // NOLINT(*-non-const-*)
  }
  void upload(std::span<const double> values, double* target) override {
    std::copy(values.begin(), values.end(), target);
  }
  void download(const double* source, std::span<double> values) override {
    std::copy_n(source, values.size(), values.begin());
  }
  std::vector<double> gather(const double* source, const std::vector<std::size_t>& at) override {
    std::vector<double> values(at.size());
    std::transform(at.begin(), at.end(), values.begin(), [&](std::size_t i) { return source[i]; });
    return values;
  }

  void run(const Transform& kernel, std::size_t size) override {
    std::visit([&](const auto& chosen) { workers_.run(chosen, size); }, kernel);
  }
  void sum(const Reduction& kernel, std::size_t size, double* total) override {
    *total = std::visit([&](const auto& chosen) { return workers_.sum(chosen, size); }, kernel);
  }

  std::unique_ptr<AffineMap> sparse_map(SparseMatrix matrix, std::vector<double> offset) override {
    return make_sparse_map(workers_, std::move(matrix), std::move(offset));
  }
  std::unique_ptr<DenseGraph> dense_graph(std::size_t nodes,
                                          std::vector<std::uint8_t> joined) override {
    return make_dense_graph(workers_, nodes, std::move(joined));
  }
  std::unique_ptr<ConeProjector> projector(const Cones& cones) override {
    return make_projector(workers_, cones);
  }

  void for_each_lane(std::size_t lanes, const std::function<void(std::size_t)>& work) override {
    workers_.for_each(lanes, work);
  }

 private:
  Workers workers_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads > 0 ? threads : omp_get_max_threads());
}

}  // namespace nodeveil
