#include <algorithm>
#include <cstring>

#include "machine.hpp"

using namespace nodeveil::stand_in;

namespace {

cudaError_t sticky_status() { return is_broken() ? cudaErrorIllegalAddress : cudaSuccess; }

cudaError_t status_of(const Rules& rules) {
  return rules.kept() ? sticky_status() : cudaErrorInvalidValue;
}

}  // namespace

cudaError_t cudaGetLastError() { return sticky_status(); }

const char* cudaGetErrorString(cudaError_t error) {
  if (error == cudaErrorMemoryAllocation) return "out of memory";
  return error == cudaErrorIllegalAddress ? "an illegal address" : "a refused call";
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = machine().setup.driver;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  if (machine().setup.driver < CUDART_VERSION) return cudaErrorInsufficientDriver;
  if (machine().setup.cards == 0) return cudaErrorNoDevice;
  *count = machine().setup.cards;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*GPU*/) {
  *properties = {.name = "Stand-in", .totalGlobalMem = machine().setup.memory};
  properties->major = machine().setup.capability / 10;
  properties->minor = machine().setup.capability % 10;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int card) {
  if (card < 0 || card >= machine().setup.cards) return cudaErrorInvalidDevice;
  const std::scoped_lock lock(machine().mutex);
  machine().counts.contexts.insert(current_gpu() = card);
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* card) {
  *card = current_gpu();
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  const std::scoped_lock lock(machine().mutex);
  *total = machine().setup.memory;
  *free = *total - machine().used[current_gpu()];
  return sticky_status();
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const std::scoped_lock lock(machine().mutex);
  if (is_broken()) return sticky_status();
  Counts& seen = machine().counts;
  std::size_t& used = machine().used[current_gpu()];
  if (used + bytes + machine().setup.taken_unseen > machine().setup.memory) {
    ++seen.refused_allocations;
    return cudaErrorMemoryAllocation;
  }
  auto* fresh = new std::byte[bytes];
  std::memset(fresh, 0xFF, bytes);  // Not a number, in either precision.
  machine().allocations[fresh] = {bytes, current_gpu()};
  used += bytes;
  ++seen.allocations;
  seen.peak_bytes = std::max(seen.peak_bytes, seen.live_bytes += bytes);
  *memory = fresh;
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  const std::scoped_lock lock(machine().mutex);
  const Allocation allocation = machine().allocations.at(static_cast<std::byte*>(memory));
  machine().allocations.erase(static_cast<std::byte*>(memory));
  delete[] static_cast<std::byte*>(memory);
  machine().used[allocation.card] -= allocation.bytes;
  machine().counts.live_bytes -= allocation.bytes;
  ++machine().counts.frees;
  return sticky_status();
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  if (is_broken()) return sticky_status();
  *stream = new CUstream_st{current_gpu(), {}};
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  return sticky_status();
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const std::scoped_lock lock(machine().mutex);
  ++machine().counts.waits;
  machine().reported = machine().faulted;
  const cudaError_t status = status_of(Rules("cudaStreamSynchronize", stream));
  for (const auto& download : stream->pending) {
    if (status != cudaSuccess) break;
    std::memcpy(download.target, download.bytes.data(), download.bytes.size());
  }
  stream->pending.clear();
  return status;
}

cudaError_t cudaMemcpyAsync(void* target, const void* source, std::size_t bytes,
                            cudaMemcpyKind kind, cudaStream_t stream) {
  const bool up = kind == cudaMemcpyHostToDevice;
  const cudaError_t status = status_of(Rules("cudaMemcpyAsync", stream)
                                           .need(up || kind == cudaMemcpyDeviceToHost, "the kind")
                                           .on_gpu(up ? target : source, bytes, "one end")
                                           .on_host(up ? source : target, "the other end"));
  if (status != cudaSuccess) return status;
  const std::scoped_lock lock(machine().mutex);
  ++machine().counts.transfers;
  if (up) {
    machine().counts.upload_sizes.push_back(bytes);
    std::memcpy(target, source, bytes);
    if (bytes == machine().setup.spoiled_upload) std::memset(target, 0, bytes);
  } else {
    const auto* first = static_cast<const std::byte*>(source);
    stream->pending.push_back({target, {first, first + bytes}});
  }
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* target, int value, std::size_t bytes, cudaStream_t stream) {
  const cudaError_t status =
      status_of(Rules("cudaMemsetAsync", stream).on_gpu(target, bytes, "the target"));
  if (status == cudaSuccess && launch(stream, 1)) std::memset(target, value, bytes);
  return status;
}
