#pragma once

#include <cstdint>
#include <string_view>

namespace nodeveil {

/// Throws `InputError` if the spectral program on this many nodes cannot fit this machine. It goes
/// by installed memory, never by free memory, which would depend on the graph.
void require_spectral_fits(std::uint64_t nodes, std::string_view alternative);

}  // namespace nodeveil
