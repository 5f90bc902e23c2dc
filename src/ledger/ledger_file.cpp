#include "ledger/ledger_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <random>
#include <system_error>

#include "ledger/ledger_mark.hpp"
#include "ledger/side_files.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/decimal.hpp"

namespace nodeveil {
namespace {

constexpr int format_version = 1;

/// The nearest double. GMP itself rounds towards 0.
double nearest_double(const mpq_class& value) {
  const double below = value.get_d();
  const double above = std::nextafter(below, HUGE_VAL);
  return std::isfinite(above) && above - value < value - below ? above : below;
}

/// The largest epsilon that fits, given that an epsilon counts as its shortest decimal.
double largest_spendable(const mpq_class& remaining) {
  double epsilon = nearest_double(remaining);
  while (decimal_value(decimal_text(epsilon)) > remaining) epsilon = std::nextafter(epsilon, 0);
  return epsilon;
}

void write_empty_ledger(Database database, double budget) {
  database.run("BEGIN");
  database.run("PRAGMA application_id = " + std::to_string(ledger_mark));
  database.run("PRAGMA user_version = " + std::to_string(format_version));
  database.run("CREATE TABLE budget (epsilon TEXT NOT NULL, spent TEXT NOT NULL)");
  database.run(
      "CREATE TABLE releases (id INTEGER PRIMARY KEY, time TEXT NOT NULL, epsilon TEXT NOT NULL, "
      "options TEXT NOT NULL, result TEXT)");
  database.run("INSERT INTO budget VALUES (?, '0')", {decimal_text(budget)});
  database.run("COMMIT");
}

}  // namespace

// It is written under another name and then linked, so it appears whole and replaces nothing.
Ledger Ledger::create(const std::string& path, double budget) {
  if (!(std::isfinite(budget) && budget > 0))
    throw OptionError(flag("budget") + " must be a finite number above 0");
  const auto refuse = [&](int cause) {
    throw Refusal(ErrorKind::file, cause == EEXIST
                                       ? path + " already exists, and a ledger is never overwritten"
                                       : "cannot create the ledger " + path + ": " +
                                             std::generic_category().message(cause));
  };
  if (access(path.c_str(), F_OK) == 0) refuse(EEXIST);
  if (const auto side = find_side_file(path)) {
    throw Refusal(
        ErrorKind::file,
        *side + " is left from another ledger. Put it back beside that one, or remove it");
  }
  struct Draft {
    std::string path;
    ~Draft() { unlink(path.c_str()); }
  };
  const Draft draft{path + ".draft" + std::to_string(std::random_device()())};
  // "x" refuses a name that is taken, and "e" closes the file on exec.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(draft.path.c_str(), "wxe"),
                                                             std::fclose);
  if (!file) refuse(errno);
  write_empty_ledger(Database(draft.path, path), budget);
  if (!randomise_change_count(fileno(file.get()))) refuse(errno);
  if (renameat2(AT_FDCWD, draft.path.c_str(), AT_FDCWD, path.c_str(), RENAME_NOREPLACE) != 0 &&
      link(draft.path.c_str(), path.c_str()) != 0) {
    refuse(errno);
  }
  return read(path);
}

Ledger Ledger::read(const std::string& path) { return LedgerFile(path).read(); }

Ledger LedgerFile::load() {
  const auto require_sound = [&](bool sound, const char* what) {
    if (!sound) database_.fail_as_damaged(what);
  };
  require_sound(database_.run("PRAGMA application_id")[0][0] == std::to_string(ledger_mark),
                "it lacks a ledger's mark");
  const int version = std::stoi(database_.run("PRAGMA user_version")[0][0]);
  if (version > format_version) {
    database_.fail("has the format version " + std::to_string(version) +
                       ", from a later version of nodeveil. This one reads version " +
                       std::to_string(format_version),
                   ErrorKind::data);
  }
  require_sound(version == format_version && database_.run("PRAGMA quick_check")[0][0] == "ok",
                "it fails SQLite's check");
  const Database::Rows head = database_.run("SELECT epsilon, spent FROM budget");
  require_sound(head.size() == 1, "it has no single budget");
  const mpq_class budget = decimal_value(head[0][0]).value_or(0);

  Ledger ledger;
  mpq_class spent = 0;
  for (const auto& row :
       database_.run("SELECT time, epsilon, options, result FROM releases ORDER BY id")) {
    const mpq_class epsilon = decimal_value(row[1]).value_or(0);
    require_sound(epsilon > 0 && nlohmann::json::accept(row[2]) &&
                      (row[3].empty() || nlohmann::json::accept(row[3])),
                  "a release cannot be read");
    spent += epsilon;
    ledger.releases.push_back({row[0], nearest_double(epsilon), row[2], row[3]});
  }
  require_sound(budget > 0 && spent <= budget && spent.get_str() == head[0][1],
                "its releases do not add up to what was spent");
  remaining_ = budget - spent;
  ledger.budget = nearest_double(budget);
  ledger.spent = nearest_double(spent);
  ledger.remaining = largest_spendable(remaining_);
  return ledger;
}

Ledger LedgerFile::read() {
  database_.run("BEGIN");
  Ledger ledger = load();
  database_.run("COMMIT");
  return ledger;
}

void LedgerFile::require_remaining(double epsilon) const {
  if (decimal_value(decimal_text(epsilon)) <= remaining_) return;
  database_.fail("has too little budget left: " + decimal_text(largest_spendable(remaining_)) +
                     " remains, and " + flag("epsilon") + " is " + decimal_text(epsilon),
                 ErrorKind::budget);
}

void LedgerFile::require(double epsilon) {
  database_.require_writable();
  read();
  require_remaining(epsilon);
}

void LedgerFile::charge(double epsilon, const std::string& options) {
  database_.require_writable();
  database_.run("BEGIN IMMEDIATE");
  load();
  require_remaining(epsilon);
  database_.poll();
  const std::string cost = decimal_text(epsilon);
  const mpq_class spent = mpq_class(database_.run("SELECT spent FROM budget")[0][0], 10) +
                          decimal_value(cost).value_or(0);
  database_.run("UPDATE budget SET spent = ?", {spent.get_str()});
  database_.run(
      "INSERT INTO releases (time, epsilon, options) VALUES (strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?)",
      {cost, options});
  charged_ = database_.run("SELECT last_insert_rowid()")[0][0];
  database_.run("COMMIT");
}

void LedgerFile::record(const std::string& result) {
  database_.run("UPDATE releases SET result = ? WHERE id = ?", {result, charged_});
}

}  // namespace nodeveil
