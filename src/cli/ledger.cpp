#include <fmt/format.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

struct LedgerArguments {
  std::string path;
  double budget = 0;
  OutputOptions output;
};

std::string result_as_text(const std::string& result) {
  if (result.empty()) return "no result: it was interrupted, or is still running";
  const Json fields = Json::parse(result);
  const Json interval = fields.value("interval", Json::object());
  return fmt::format("{} edges ({} to {})", fields.value("edges", 0ULL),
                     interval.value("low", 0ULL), interval.value("high", 0ULL));
}

void show(const Ledger& ledger, OutputOptions output) {
  if (output.json) return print_json(fields_of(ledger));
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

void add_ledger(CLI::App& app) {
  const auto arguments = std::make_shared<LedgerArguments>();
  CLI::App& ledger =
      *app.add_subcommand("ledger", "Keep a privacy budget, which estimate --ledger spends from");
  ledger.require_subcommand(1);
  CLI::App& create =
      *ledger.add_subcommand("create", "Make a ledger with a budget. It never overwrites a file");
  CLI::App& list =
      *ledger.add_subcommand("show", "List the budget, and each release that was charged to it");
  for (CLI::App* command : {&create, &list}) {
    command->add_option("FILE", arguments->path, "The ledger")->type_name("")->required();
    add_output_options(*command, arguments->output);
  }
  create.add_option("--budget", arguments->budget, "The total epsilon that may be spent")
      ->type_name("E")
      ->required();
  add_example(ledger, "ledger create study.ledger --budget 2", true);
  add_example(create, "ledger create study.ledger --budget 2", true);
  add_example(list, "ledger show study.ledger");
  create.callback(
      [arguments] { show(Ledger::create(arguments->path, arguments->budget), arguments->output); });
  list.callback([arguments] { show(Ledger::read(arguments->path), arguments->output); });
}

}  // namespace nodeveil::cli
