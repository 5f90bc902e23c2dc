#pragma once

#include <string>
#include <vector>

#include "nodeveil/export.hpp"

// The stand-in GPUs, running the PTX that nvcc emitted. A fault is one of their broken rules.

namespace nodeveil::ptx {

/// Replaces some text wherever it stands in the kernels whose names hold `kernel`. It first undoes
/// the last such change. Returns how many places it changed.
NODEVEIL_API int plant(const std::string& kernel, const std::string& from, const std::string& to);
/// The mangled names of the kernels that have not run.
NODEVEIL_API std::vector<std::string> idle_kernels();

}  // namespace nodeveil::ptx
