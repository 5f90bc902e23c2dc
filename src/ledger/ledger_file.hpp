#pragma once

#include <gmpxx.h>

#include "ledger/database.hpp"
#include "nodeveil/ledger.hpp"

namespace nodeveil {

/// A ledger in the format of docs/ledger.md. Any number of processes may use one file.
class LedgerFile {
 public:
  explicit LedgerFile(const std::string& path) : database_(path, path) {}

  Ledger read();
  /// Throws `InputError`, with what remains, if that is less than epsilon.
  void require(double epsilon);
  /// Checks and spends in one transaction, which is on the disk when this returns.
  void charge(double epsilon, const std::string& options);
  /// Adds the result to that charge.
  void record(const std::string& result);

 private:
  /// Within a transaction: checks the whole file, and sets `remaining_`.
  Ledger load();
  void require_remaining(double epsilon) const;

  Database database_;
  mpq_class remaining_;
  std::string charged_;
};

}  // namespace nodeveil
