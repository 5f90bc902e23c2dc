#include <string_view>

#include "cuda/parts.cuh"

namespace nodeveil::gpu {
namespace {

constexpr int least_capability = 75;

struct Probe {
  int* mark;
  NODEVEIL_PORTABLE void operator()(std::size_t /*only*/) const { *mark = 1; }
};

/// A GPU with no machine code of its own, under a driver older than our PTX, fails only at a
/// launch.
void launch_probe(int index) {
  const Queue queue(index);
  const Array<int> mark = queue.allocate<int>(1);
  queue.for_each(Probe{mark.get()}, 1);
  int seen = 0;
  queue.download(mark.get(), &seen, sizeof seen);
  if (seen != 1) throw DeviceFault("CUDA: a probe kernel did not run");
}

CudaCard describe(int index, Survey depth) {
  CudaCard card;
  card.index = index;
  try {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, index), "cudaGetDeviceProperties");
    card.name = properties.name;
    card.capability = 10 * properties.major + properties.minor;
    card.free_bytes = card.total_bytes = properties.totalGlobalMem;
    if (card.capability < least_capability) {
      card.problem = "its compute capability is below 7.5";
      return card;
    }
    if (depth == Survey::glance) return card;
    launch_probe(index);
    const OnGpu entered(index);
    check(cudaMemGetInfo(&card.free_bytes, &card.total_bytes), "cudaMemGetInfo");
  } catch (const DeviceFault& fault) {
    card.problem = fault.what();
  }
  return card;
}

std::string missing_part(cudaError_t status, const DeviceList& list) {
  if (status == cudaErrorStubLibrary || list.cuda_driver == 0) {
    return "the NVIDIA driver is missing";
  }
  if (status == cudaErrorInsufficientDriver) {
    return "the NVIDIA driver is too old for CUDA " + std::to_string(list.cuda_runtime / 1000);
  }
  if (status != cudaSuccess && status != cudaErrorNoDevice) {
    return std::string("the NVIDIA driver did not start: ") + cudaGetErrorString(status);
  }
  if (list.cards.empty()) return "the driver found no CUDA GPU";
  const auto usable = [](const CudaCard& card) { return card.problem.empty(); };
  if (std::any_of(list.cards.begin(), list.cards.end(), usable)) return {};
  return "no CUDA GPU can be used; for GPU 0, " + list.cards.front().problem;
}

class CudaModule final : public DeviceModule {
 public:
  [[nodiscard]] DeviceList survey(Survey depth) const override {
    DeviceList list;
    list.cuda_runtime = CUDART_VERSION;
    if (cudaDriverGetVersion(&list.cuda_driver) != cudaSuccess) list.cuda_driver = 0;
    int count = 0;
    const cudaError_t status = cudaGetDeviceCount(&count);
    for (int index = 0; status == cudaSuccess && index < count; ++index) {
      list.cards.push_back(describe(index, depth));
    }
    list.cuda_missing = missing_part(status, list);
    return list;
  }

  [[nodiscard]] std::unique_ptr<Gpu> open(int index, SwitchingPoints points) const override {
    return make_gpu(index, points);
  }
};

}  // namespace
}  // namespace nodeveil::gpu

const nodeveil::DeviceModule* nodeveil_cuda_module(const char* version) {
  static const nodeveil::gpu::CudaModule cuda;
  return std::string_view(version) == NODEVEIL_VERSION ? &cuda : nullptr;
}
