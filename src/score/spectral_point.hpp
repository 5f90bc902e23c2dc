#pragma once

#include <array>

#include "score/spectral_certificate.hpp"

namespace nodeveil {

/// What the certificates take from a solver.
struct SpectralPoint {
  Strategy remover;
  std::array<Hint, 2> upper_hints;
  std::array<Strategy, 2> testers;
  double first_share = 0;
  Hint lower_hint;
};

}  // namespace nodeveil
