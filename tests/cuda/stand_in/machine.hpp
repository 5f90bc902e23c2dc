#pragma once

#include <cublas_v2.h>
#include <cuda_runtime_api.h>
#include <cusolverDn.h>

#include <cstddef>
#include <map>
#include <mutex>
#include <vector>

#include "control.hpp"

struct CUstream_st {  // NOLINT(readability-identifier-naming)
  struct Download {
    void* target;
    std::vector<std::byte> bytes;
  };
  int card;
  std::vector<Download> pending;  ///< The host sees them only once it has waited.
};

namespace nodeveil::stand_in {

struct Allocation {
  std::size_t bytes;
  int card;
};

struct Machine {
  std::recursive_mutex mutex;
  Setup setup;
  Counts counts;
  std::map<const std::byte*, Allocation> allocations;
  std::map<int, std::size_t> used;
  bool faulted = false;   // Kernels no longer run.
  bool reported = false;  // A wait has found the fault, so every call fails.
};

Machine& machine();
int& current_gpu();

/// Checks a call's arguments, and records each rule that they break.
class Rules {
 public:
  Rules(const char* call, cudaStream_t stream);
  Rules& need(bool holds, const char* rule);
  /// The bytes lie within one allocation of the current GPU.
  Rules& on_gpu(const void* data, std::size_t bytes, const char* name);
  Rules& on_host(const void* data, const char* name);
  Rules& apart(const void* input, std::size_t input_bytes, const void* output,
               std::size_t output_bytes);
  [[nodiscard]] bool kept() const { return kept_; }

 private:
  const char* call_;
  bool kept_ = true;
};

/// Counts a kernel of this many threads. Returns whether it runs.
bool launch(cudaStream_t stream, std::size_t threads);
bool is_broken();

}  // namespace nodeveil::stand_in
