#pragma once

#include <stdexcept>

#include "nodeveil/export.hpp"

namespace nodeveil {

/// An option or a file cannot be used. The message names the cause.
class NODEVEIL_API InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `Execution::cancelled` ended the work before it had a result.
class NODEVEIL_API Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled before there was a result") {}
};

}  // namespace nodeveil
