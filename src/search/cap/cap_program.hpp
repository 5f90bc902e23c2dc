#pragma once

#include <memory>

#include "search/program.hpp"
#include "trusted/certify/cap/cap_certificate.hpp"

namespace nodeveil {

std::unique_ptr<Program> make_cap_program(Devices& devices, CapCertifier& certifier);

}  // namespace nodeveil
