#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "backend.hpp"
#include "nodeveil/devices.hpp"

// What libnodeveil asks of the CUDA module, which it loads on demand. Both come from one build.

namespace nodeveil {

/// A call on a device failed, so whatever ran there is lost.
class DeviceFault : public std::runtime_error {
 public:
  explicit DeviceFault(const std::string& cause, bool no_memory = false)
      : std::runtime_error(cause), out_of_memory(no_memory) {}

  bool out_of_memory;
};

/// Where one method gives way to another. No GPU has measured these defaults.
struct SwitchingPoints {
  std::size_t batched_up_to = 256;  ///< The largest order for the batched eigensolver.
  std::size_t partial_from = 2048;  ///< The least order for the partial eigensolver.
  std::size_t filter_from = 257;    ///< The least order whose early projections use the filter.
  std::size_t auto_from = 500000;   ///< The fewest rows that `Device::automatic` gives to a GPU.
  /// The same for a game, in entries of the neighbour lists, with each node counted as 40.
  std::size_t game_from = 5000000;
};

/// The batched eigensolver takes fewer matrices at a time rather than more workspace than this.
inline constexpr std::size_t most_batched_workspace = std::size_t{256} << 20;

/// A glance makes no context, and takes all of a GPU's memory to be free. A probe runs a kernel.
enum class Survey { glance, probe };

class Gpu {
 public:
  virtual ~Gpu() = default;
  [[nodiscard]] virtual std::size_t free_bytes() const = 0;
  /// A back end with a stream of its own, for one thread at a time. It must not outlive the GPU.
  virtual std::shared_ptr<Backend> lease() = 0;
};

class DeviceModule {
 public:
  virtual ~DeviceModule() = default;
  /// Fills in the driver, the GPUs and what is missing. It throws no fault.
  [[nodiscard]] virtual DeviceList survey(Survey depth) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Gpu> open(int index, SwitchingPoints points) const = 0;
};

}  // namespace nodeveil

/// The module's one symbol. It returns null unless `version` is the one that it was built with.
extern "C" NODEVEIL_API const nodeveil::DeviceModule* nodeveil_cuda_module(const char* version);
