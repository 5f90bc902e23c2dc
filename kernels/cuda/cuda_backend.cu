#include <mutex>
#include <utility>

#include "cuda/parts.cuh"
#include "cuda/team_launch.cuh"

namespace nodeveil::gpu {
namespace {

template <class Kernel>
struct WithLength {
  Kernel kernel;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { bind_length(kernel)(i); }
};

struct Gather {
  const std::size_t* places;
  const double* source;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { target[i] = source[places[i]]; }
};

class CudaBackend final : public Backend {
 public:
  CudaBackend(int device, Residents& residents, SwitchingPoints points)
      : queue_(device), residents_(residents), points_(points) {}

  void upload_bytes(const void* source, void* target, std::size_t bytes) override {
    queue_.upload(source, target, bytes);
  }
  void download_bytes(const void* source, void* target, std::size_t bytes) override {
    queue_.download(source, target, bytes);
  }
  std::vector<double> gather(const double* source, const std::vector<std::size_t>& at) override {
    // The scratch is kept, because freeing memory stalls every stream of the GPU.
    if (at.size() > gather_room_) {
      gather_places_ = queue_.allocate<std::size_t>(at.size());
      gathered_ = queue_.allocate<double>(at.size());
      gather_room_ = at.size();
    }
    queue_.upload(at.data(), gather_places_.get(), at.size() * sizeof(std::size_t));
    queue_.for_each(Gather{gather_places_.get(), source, gathered_.get()}, at.size());
    return fetch(gathered_.get(), at.size());
  }

  void run(const Transform& kernel, std::size_t size) override {
    std::visit([&](const auto& chosen) { run_one(chosen, size); }, kernel);
  }
  void sum(const Reduction& kernel, std::size_t size, double* total) override {
    std::visit([&](const auto& chosen) { queue_.sum(chosen, size, total); }, kernel);
  }
  void multiply(std::size_t order, float scale, bool transpose_left, const float* left,
                const float* right, float* result) override {
    const auto n = static_cast<std::int64_t>(order);
    const float zero = 0;
    check(cublasSgemm_64(queue_.blas(), transpose_left ? CUBLAS_OP_T : CUBLAS_OP_N, CUBLAS_OP_N, n,
                         n, n, &scale, left, n, right, n, &zero, result, n),
          "cublasSgemm");
  }

  std::unique_ptr<AffineMap> map(const Affine& affine) override {
    return std::visit([&](const auto& one) { return make_map(queue_, residents_, one); }, affine);
  }
  std::unique_ptr<ConeProjector> projector(const Cones& cones) override {
    return make_projector(*this, queue_, cones, points_);
  }
  std::unique_ptr<FactorKernels> factor_kernels(
      const std::shared_ptr<const SparseGraph>& graph) override {
    return make_factor_kernels(queue_, residents_, graph);
  }

 private:
  Array<void> allocate_bytes(std::size_t bytes) override {
    return queue_.allocate<std::byte>(bytes);
  }
  template <class Kernel>
  void run_one(const Kernel& kernel, std::size_t size) {
    queue_.for_each(WithLength<Kernel>{kernel}, size);
  }
  /// Its one thread solves a small system, and needs more registers than Thrust's launch allows.
  void run_one(const ChooseWeights& kernel, std::size_t size) {
    for_each_thread(queue_, kernel, size);
  }

  Queue queue_;
  Residents& residents_;
  SwitchingPoints points_;
  std::size_t gather_room_ = 0;
  Array<std::size_t> gather_places_;
  Buffer gathered_;
};

/// Library handles are slow to make, so a back end that a solver returns is kept for the next.
class CudaGpuPool final : public Gpu {
 public:
  CudaGpuPool(int device, SwitchingPoints points) : device_(device), points_(points) {}

  [[nodiscard]] std::size_t free_bytes() const override {
    const OnGpu entered(device_);
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
    return free;
  }

  std::shared_ptr<Backend> lease() override {
    const std::scoped_lock lock(mutex_);
    auto idle = std::find(leased_.begin(), leased_.end(), false);
    if (idle == leased_.end()) {
      backends_.push_back(std::make_unique<CudaBackend>(device_, residents_, points_));
      idle = leased_.insert(idle, false);
    }
    *idle = true;
    const auto place = static_cast<std::size_t>(idle - leased_.begin());
    return {backends_[place].get(), [this, place](Backend* /*kept*/) {
              const std::scoped_lock returning(mutex_);
              leased_[place] = false;
            }};
  }

 private:
  int device_;
  SwitchingPoints points_;
  Residents residents_;
  std::recursive_mutex mutex_;  // A shared pointer that cannot be made calls its deleter at once.
  std::vector<std::unique_ptr<CudaBackend>> backends_;
  std::vector<bool> leased_;
};

}  // namespace

std::unique_ptr<Gpu> make_gpu(int device, SwitchingPoints points) {
  return std::make_unique<CudaGpuPool>(device, points);
}

}  // namespace nodeveil::gpu
