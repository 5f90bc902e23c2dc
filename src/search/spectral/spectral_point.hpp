#pragma once

#include <array>

#include "trusted/certify/spectral/spectral_certificate.hpp"
#include "trusted/threads.hpp"

namespace nodeveil {

/// Both sides' strategies, and the diagonals of their PSD multipliers.
struct SpectralPoint {
  Strategy remover;
  std::array<Strategy, 2> testers;
  double first_share = 0;
  std::array<std::vector<double>, 2> tester_multipliers;
  std::vector<double> remover_multipliers;
  std::size_t search_steps = 0;  ///< How hard to search for a better diagonal near each.
};

/// Offers a point, with hints for the Cholesky certificates. Returns the point's own bounds.
Bracket certify_densely(const Threads& threads, SpectralCertificate& certificate,
                        const SpectralPoint& point);

/// x by node, as the certificate takes it.
std::vector<double> removed_shares(const Strategy& remover, std::size_t nodes);

}  // namespace nodeveil
