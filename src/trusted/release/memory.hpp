#pragma once

#include <cstdint>
#include <string_view>

namespace nodeveil {

/// The bytes that this process may have. Never the free ones, which would depend on the graph.
double memory_limit();

/// Throws `InputError` if the spectral program on this many nodes cannot fit in that.
void require_spectral_fits(std::uint64_t nodes, std::string_view alternative);

}  // namespace nodeveil
