#pragma once

#include <memory>

namespace nodeveil {

/// Ends the structs of options and results. Later releases keep what they add in here, behind new
/// member functions, so that no layout changes under a compiled program. Leave it as it is.
using Reserved = std::shared_ptr<const void>;

}  // namespace nodeveil
