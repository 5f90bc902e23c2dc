#include <algorithm>

#include "trusted/refusal.hpp"

namespace nodeveil {

InputError::InputError(const std::string& cause) : std::runtime_error(cause) {}

ErrorKind InputError::kind() const { return Refusal::of(*this).own_kind(); }

std::vector<std::string> InputError::options() const {
  const Refusal refusal = Refusal::of(*this);
  std::vector<std::string> names;
  for (const Message::Part& part : refusal.message().parts) {
    std::string name = Message::keyword(part.option);
    if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  }
  return names;
}

}  // namespace nodeveil
