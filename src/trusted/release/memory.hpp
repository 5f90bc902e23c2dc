#pragma once

#include <cstdint>

#include "nodeveil/execution.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

/// The bytes that this process may have. Never the free ones, which would depend on the graph.
double memory_limit();

// These go by the node count alone.

bool factors_fit(std::uint64_t nodes, std::uint64_t rank);
bool admm_fits(std::uint64_t nodes);

/// Throws `InputError` if the spectral program cannot fit by this route.
void require_spectral_fits(std::uint64_t nodes, Solver solver, const Message& alternative);

}  // namespace nodeveil
