#pragma once

#include <memory>

#include "search/program.hpp"
#include "trusted/certify/spectral/spectral_certificate.hpp"

namespace nodeveil {

/// A release seldom needs its later proposals, so it takes up fewer at once than a grid does.
std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier,
                                               bool for_release = false);

}  // namespace nodeveil
