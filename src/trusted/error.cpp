#include "nodeveil/error.hpp"

#include "trusted/spelling.hpp"

namespace nodeveil {

InputError::InputError(const std::string& cause) : std::runtime_error(with_keywords(cause)) {}

}  // namespace nodeveil
