#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "nodeveil/export.hpp"

namespace nodeveil {

/// What an `InputError` is about. Later releases may add kinds.
enum class ErrorKind {
  data,     ///< What a file or an array holds.
  option,   ///< An option that is missing, out of range, or at odds with another.
  file,     ///< A file that cannot be opened, read or written.
  budget,   ///< A ledger that has too little left.
  machine,  ///< Too little memory for these public values, or a missing device.
  source    ///< A source of cores that failed, or contradicted itself.
};

/// An option or a file cannot be used. The message names the cause, and any option as
/// `two_sided=yes`.
class NODEVEIL_API InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause);

  [[nodiscard]] ErrorKind kind() const;
  /// The options that the message names, in order and once each, as in "two_sided".
  [[nodiscard]] std::vector<std::string> options() const;
};

/// `Execution::cancelled` ended the work before it had a result.
class NODEVEIL_API Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled before there was a result") {}
};

}  // namespace nodeveil
