#pragma once

#include <memory>

#include "backend.hpp"

namespace nodeveil {

/// 0 threads takes OpenMP's default.
std::unique_ptr<Backend> make_cpu_backend(int threads);

}  // namespace nodeveil
