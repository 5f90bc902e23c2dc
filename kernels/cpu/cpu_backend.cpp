#include "cpu/cpu_backend.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "cpu/dense.hpp"
#include "cpu/parts.hpp"

namespace nodeveil {
namespace {

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : workers_(threads) {}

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
  void multiply(std::size_t order, float scale, bool transpose_left, const float* left,
                const float* right, float* result) override {
    const SerialBlas serial_blas;
    const auto n = static_cast<blasint>(order);
    cblas_sgemm(CblasColMajor, transpose_left ? CblasTrans : CblasNoTrans, CblasNoTrans, n, n, n,
                scale, left, n, right, n, 0, result, n);
  }

  std::unique_ptr<AffineMap> map(const Affine& affine) override {
    return std::visit([&](const auto& chosen) { return make_map(workers_, chosen); }, affine);
  }
  std::unique_ptr<ConeProjector> projector(const Cones& cones) override {
    return make_projector(workers_, cones);
  }

 private:
  Array<void> allocate_bytes(std::size_t bytes) override {
    void* memory = std::calloc(std::max<std::size_t>(bytes, 1), 1);
    if (memory == nullptr) throw std::bad_alloc();
    return {memory, [](void* data) { std::free(data); }};
  }

  Workers workers_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads);
}

}  // namespace nodeveil
