#pragma once

#include <memory>

#include "graph/adjacency.hpp"
#include "score/program.hpp"

namespace nodeveil {

/// The spectral program. A query's parameter is the tolerance.
std::unique_ptr<Program> make_spectral_program(Devices& devices, const Adjacency& graph);

}  // namespace nodeveil
