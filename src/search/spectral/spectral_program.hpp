#pragma once

#include <memory>

#include "search/program.hpp"
#include "trusted/certify/spectral/spectral_certificate.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil {

/// With the domain of a release, it also carries lower bounds along chords.
std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier,
                                               const Domain* domain = nullptr);

}  // namespace nodeveil
