#pragma once

#include <memory>

#include "graph/adjacency.hpp"
#include "score/program.hpp"

namespace nodeveil {

/// How many candidates of the cap program are held at once.
inline constexpr std::size_t cap_batch_size = 4;

/// The cap program with one discount. A query's parameter is the cap.
std::unique_ptr<Program> make_cap_program(Backend& backend, const Adjacency& graph,
                                          double discount);

}  // namespace nodeveil
