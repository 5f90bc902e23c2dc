#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "nodeveil/export.hpp"
#include "nodeveil/reserved.hpp"

namespace nodeveil {

struct CudaCard {
  int index = 0;
  std::string name;
  int capability = 0;  ///< 75 is compute capability 7.5.
  std::uint64_t total_bytes = 0;
  std::uint64_t free_bytes = 0;
  std::string problem;  ///< Why it cannot be used. Empty if it can.
};

struct DeviceList {
  int cpu_threads = 0;
  std::string blas;         ///< The host's BLAS, with the kernel that it chose.
  std::string cuda_module;  ///< Its path, if it could be loaded.
  int cuda_runtime = 0;     ///< 13000 is version 13.0, and 0 is none.
  int cuda_driver = 0;
  std::vector<CudaCard> cards;
  std::string cuda_missing;  ///< The part that keeps CUDA from running. Empty if it runs.
  Reserved reserved = {};
};

NODEVEIL_API DeviceList list_devices();

/// One operation on one GPU, compared with the CPU.
struct DeviceCheck {
  int card = 0;
  std::string operation;
  std::uint64_t size = 0;
  double error = 0;  ///< Relative, in the Euclidean norm.
  double tolerance = 0;
  std::string fault;  ///< The CUDA call that failed, if one did.

  [[nodiscard]] bool passed() const { return fault.empty() && error <= tolerance; }
};

/// Checks every usable GPU. With none, throws an `InputError` that names the missing part.
NODEVEIL_API std::vector<DeviceCheck> selftest();

}  // namespace nodeveil
