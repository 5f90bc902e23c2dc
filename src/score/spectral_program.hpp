#pragma once

#include <memory>

#include "graph/adjacency.hpp"
#include "score/program.hpp"

namespace nodeveil {

/// How many candidates of the spectral program are held at once.
inline constexpr std::size_t spectral_batch_size = 2;

/// The spectral program. A query's parameter is the tolerance.
std::unique_ptr<Program> make_spectral_program(Backend& backend, const Adjacency& graph);

}  // namespace nodeveil
