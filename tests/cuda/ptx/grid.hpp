#pragma once

#include <cstddef>
#include <span>

#include "program.hpp"

namespace nodeveil::ptx {

/// Runs a launch, thread by thread. It throws `std::runtime_error` at an access outside the GPU's
/// allocations, at a race in shared memory, and where threads wait for ever.
void run_grid(const Kernel& kernel, unsigned blocks, unsigned threads,
              std::span<const std::byte> parameters);

}  // namespace nodeveil::ptx
