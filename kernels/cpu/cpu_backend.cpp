#include "cpu/cpu_backend.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

#include "cpu/dense.hpp"
#include "cpu/parts.hpp"
#include "trusted/huge_pages.hpp"

namespace nodeveil {
namespace {

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : workers_(threads) {}

  void upload_bytes(const void* source, void* target, std::size_t bytes) override {
    if (bytes > 0) std::memcpy(target, source, bytes);
  }
  void download_bytes(const void* source, void* target, std::size_t bytes) override {
    upload_bytes(source, target, bytes);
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
  std::unique_ptr<FactorKernels> factor_kernels(
      const std::shared_ptr<const SparseGraph>& graph) override {
    return make_factor_kernels(workers_, *graph);
  }

 private:
  /// Rows of factors start on cache lines. Their reads are scattered, so they want huge pages too.
  Array<void> allocate_bytes(std::size_t bytes) override {
    std::size_t room = bytes + 64;
    void* const memory = std::calloc(room, 1);
    if (memory == nullptr) throw std::bad_alloc();
    prefer_huge_pages(memory, room);
    void* aligned = memory;
    return {std::align(64, bytes, aligned, room),
            [memory](void* /*aligned*/) { std::free(memory); }};
  }

  Workers workers_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads);
}

}  // namespace nodeveil
