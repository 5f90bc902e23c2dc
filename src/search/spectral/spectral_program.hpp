#pragma once

#include <memory>

#include "search/program.hpp"
#include "trusted/certify/spectral/spectral_certificate.hpp"

namespace nodeveil {

std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier);

}  // namespace nodeveil
