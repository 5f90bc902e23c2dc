#include "cuda/queue.cuh"

#include <cub/device/device_reduce.cuh>
#include <cub/device/device_segmented_reduce.cuh>

namespace nodeveil::gpu {
namespace {

struct KeepFailure {
  const int* info;
  int* failure;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    if (info[i] != 0) *failure = info[i];  // Whichever thread writes last, it is a failure.
  }
};

/// A failure to destroy is ignored: it follows a fault, which has been reported.
template <class Handle, class Destroy>
std::shared_ptr<Handle> own(Handle* handle, int device, Destroy destroy) {
  return {handle, [=](Handle* owned) {
            const OnGpu entered(device, std::nothrow);
            if (destroy(owned) != 0) static_cast<void>(cudaGetLastError());
          }};
}

/// Under memory pressure, the libraries report a handle that they cannot make in several ways. If
/// the cause is another, the batch shrinks to nothing and the GPU is given up all the same.
template <class Status>
void check_creation(Status status, const char* call) {
  try {
    check(status, call);
  } catch (const DeviceFault& fault) {
    throw DeviceFault(fault.what(), true);
  }
}

}  // namespace

Queue::Queue(int device) : device_(device) {
  const OnGpu entered = enter();
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreate");
  stream_ = own(stream, device, cudaStreamDestroy);
  cublasHandle_t blas = nullptr;
  check_creation(cublasCreate(&blas), "cublasCreate");
  blas_ = own(blas, device, cublasDestroy);
  check(cublasSetStream(blas, stream), "cublasSetStream");
  cusolverDnHandle_t solver = nullptr;
  check_creation(cusolverDnCreate(&solver), "cusolverDnCreate");
  solver_ = own(solver, device, cusolverDnDestroy);
  check(cusolverDnSetStream(solver, stream), "cusolverDnSetStream");
  cusolverDnParams_t parameters = nullptr;
  check(cusolverDnCreateParams(&parameters), "cusolverDnCreateParams");
  parameters_ = own(parameters, device, cusolverDnDestroyParams);

  failure_ = allocate<int>(1);
  partials_ = allocate<double>(most_partials);
  check(cub::DeviceReduce::Sum(nullptr, scratch_bytes_, partials_.get(), partials_.get(),
                               most_partials, stream),
        "cub::DeviceReduce");
  scratch_ = allocate<std::byte>(scratch_bytes_);
}

Array<void> Queue::allocate_bytes(std::size_t bytes) const {
  const OnGpu entered = enter();
  void* memory = nullptr;
  check(cudaMalloc(&memory, std::max<std::size_t>(bytes, 1)), "cudaMalloc");
  Array<void> owned = own(memory, device_, cudaFree);
  clear(static_cast<std::byte*>(memory), bytes);
  return owned;
}

void Queue::upload(const void* source, void* target, std::size_t bytes) const {
  if (bytes == 0) return;
  const OnGpu entered = enter();
  check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyHostToDevice, stream()), "an upload");
  check(cudaStreamSynchronize(stream()), "cudaStreamSynchronize");
}

void Queue::download(const void* source, void* target, std::size_t bytes) const {
  if (bytes == 0) return;
  const OnGpu entered = enter();
  int info = 0;
  check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyDeviceToHost, stream()), "a download");
  check(cudaMemcpyAsync(&info, failure_.get(), sizeof info, cudaMemcpyDeviceToHost, stream()),
        "a download");
  check(cudaStreamSynchronize(stream()), "cudaStreamSynchronize");
  if (info != 0) throw DeviceFault("CUDA: an eigensolver failed with info " + std::to_string(info));
}

void Queue::note_failures(const int* info, std::size_t count) const {
  for_each(KeepFailure{info, failure_.get()}, count);
}

void Queue::add_partials(std::size_t count, double* total) const {
  const OnGpu entered = enter();
  std::size_t bytes = scratch_bytes_;
  check(cub::DeviceReduce::Sum(scratch_.get(), bytes, partials_.get(), total, count, stream()),
        "cub::DeviceReduce");
}

SegmentSums::SegmentSums(const Queue& queue, const std::vector<std::size_t>& starts)
    : queue_(queue), count_(starts.size() - 1), starts_(queue.copy_of(starts)) {
  reduce(nullptr, scratch_bytes_, nullptr, nullptr);
  scratch_ = queue.allocate<std::byte>(scratch_bytes_);
}

void SegmentSums::operator()(const double* terms, double* totals) const {
  std::size_t bytes = scratch_bytes_;
  reduce(scratch_.get(), bytes, terms, totals);
}

void SegmentSums::reduce(void* scratch, std::size_t& bytes, const double* terms,
                         double* totals) const {
  if (count_ == 0) return;
  const OnGpu entered = queue_.enter();
  // A segment is a node, a cone or a row of over 32 entries, and there are fewer than 2^31.
  check(cub::DeviceSegmentedReduce::Sum(scratch, bytes, terms, totals, static_cast<int>(count_),
                                        starts_.get(), starts_.get() + 1, queue_.stream()),
        "cub::DeviceSegmentedReduce");
}

}  // namespace nodeveil::gpu
