#pragma once

#include <string>
#include <vector>

#include "nodeveil/export.hpp"
#include "nodeveil/reserved.hpp"

namespace nodeveil {

/// One charge. `options` and `result` are JSON objects.
struct LedgerEntry {
  std::string time;  ///< In UTC, as 2030-01-31T09:30:00Z.
  double epsilon = 0;
  std::string options;
  std::string result;  ///< Empty if the release was interrupted, or is still running.
};

/// A privacy budget and what was spent from it. The file adds epsilons exactly, as decimals.
struct Ledger {
  double budget = 0;
  double spent = 0;
  double remaining = 0;
  std::vector<LedgerEntry> releases;
  Reserved reserved = {};

  /// Throws `InputError` if the path is taken.
  NODEVEIL_API static Ledger create(const std::string& path, double budget);
  /// Throws `InputError` if the file is missing, damaged or from a later version.
  NODEVEIL_API static Ledger read(const std::string& path);
};

}  // namespace nodeveil
