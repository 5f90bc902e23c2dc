#pragma once

#include <gmpxx.h>

#include "ledger/database.hpp"
#include "nodeveil/ledger.hpp"

namespace nodeveil {

/// A ledger in the format of docs/ledger.md. Any number of threads and processes may use one file.
class LedgerFile {
 public:
  /// `cancelled` is asked during each wait for a lock, and just before a charge.
  explicit LedgerFile(const std::string& path, std::function<bool()> cancelled = {})
      : database_(path, path, std::move(cancelled)) {}

  Ledger read();
  /// Throws the `InputError` that a charge would: too little remains, or it cannot be written.
  void require(double epsilon);
  /// Checks and spends in one transaction, which is on the disk when this returns. If it
  /// throws `Cancelled`, nothing was spent.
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
