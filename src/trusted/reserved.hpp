#pragma once

#include "nodeveil/reserved.hpp"

// What a public struct has gained since its layout was fixed. Each struct has one `Added` type.
namespace nodeveil {

template <class Added>
const Added& added(const Reserved& reserved) {
  static const Added defaults;
  return reserved ? *static_cast<const Added*>(reserved.get()) : defaults;
}

/// Copies of a struct share their additions, so a change goes to a fresh copy.
template <class Added>
Added& change(Reserved& reserved) {
  const auto copy = std::make_shared<Added>(added<Added>(reserved));
  reserved = copy;
  return *copy;
}

}  // namespace nodeveil
