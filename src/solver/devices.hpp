#pragma once

#include <memory>

#include "backend.hpp"
#include "nodeveil/execution.hpp"

namespace nodeveil {

/// The back end that `execution` asks for. Throws `InputError` if there is none.
std::unique_ptr<Backend> make_backend(const Execution& execution);

}  // namespace nodeveil
