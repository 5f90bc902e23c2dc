#pragma once

#include "search/solvers.hpp"

namespace nodeveil {

/// The spectral program's search for a release. It first raises the floor around the likely
/// minimum.
std::unique_ptr<Search> make_spectral_search(Devices& devices, SpectralCertifier& certifier,
                                             const Domain& domain, const SamplerSettings& settings,
                                             const std::optional<FitCheck>& fit);

}  // namespace nodeveil
