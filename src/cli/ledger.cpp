#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

std::string result_as_text(const std::string& result) {
  if (result.empty()) return "no result: it was interrupted, or is still running";
  const Json fields = Json::parse(result);
  const Json interval = fields.value("interval", Json::object());
  return fmt::format("{} edges ({} to {})", fields.value("edges", 0ULL),
                     interval.value("low", 0ULL), interval.value("high", 0ULL));
}

void show(const Ledger& ledger, const Settings& settings) {
  if (settings.json) return print_json(fields_of(ledger));
  std::string text =
      fmt::format("{:<18}{}\n{:<18}{}\n{:<18}{}\n{:<18}{}\n", "budget", ledger.budget, "spent",
                  ledger.spent, "remaining", ledger.remaining, "releases", ledger.releases.size());
  for (const LedgerEntry& entry : ledger.releases) {
    text += fmt::format("  {}  epsilon {}  {}  {}\n", escaped(entry.time), entry.epsilon,
                        result_as_text(entry.result), json_text(Json::parse(entry.options)));
  }
  print_result(text);
}

}  // namespace

void run_create_ledger(const Settings& settings) {
  show(Ledger::create(settings.file, settings.budget.value_or(0)), settings);
}

void run_show_ledger(const Settings& settings) { show(Ledger::read(settings.file), settings); }

}  // namespace nodeveil::cli
