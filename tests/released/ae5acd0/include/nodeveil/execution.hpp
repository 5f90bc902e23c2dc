#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "nodeveil/export.hpp"
#include "nodeveil/reserved.hpp"

namespace nodeveil {

enum class Device { automatic, cpu, cuda };

/// Depends on the graph, so it is for whoever holds the graph and must not be published.
struct Progress {
  std::uint64_t candidates = 0;  ///< Candidates taken up so far.
  std::uint64_t iterations = 0;  ///< Solver iterations, over all of them.
  double gap = 0;                ///< Width of the widest bracket that is being narrowed.
};

/// How work is run. Every callback is called on the caller's thread.
struct Execution {
  int threads = 0;  ///< 0 takes OpenMP's default.
  Device device = Device::automatic;
  std::function<void(const Progress&)> progress = {};
  /// Returning true throws `Cancelled`. Cancelling a release by the clock is outside its guarantee.
  std::function<bool()> cancelled = {};
  /// Told when a GPU fails and the CPU takes over. Like progress, it must not be published.
  std::function<void(const std::string&)> warning = {};
  Reserved reserved = {};
};

/// Throws `InputError` if work cannot be run this way.
NODEVEIL_API void validate(const Execution& execution);

}  // namespace nodeveil
