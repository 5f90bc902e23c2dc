#pragma once

#include <memory>

#include "graph/adjacency.hpp"
#include "score/program.hpp"

namespace nodeveil {

/// The cap program with one discount. A query's parameter is the cap.
std::unique_ptr<Program> make_cap_program(Devices& devices, const Adjacency& graph,
                                          double discount);

}  // namespace nodeveil
