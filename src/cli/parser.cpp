#include "cli/parser.hpp"

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "options/given.hpp"

namespace nodeveil::cli {
namespace {

using options::Command;
using options::FrontEnd;
using options::Syntax;

constexpr const char* meaning_of_epsilon =
    "\n\nEpsilon bounds what a release can reveal: one person's edges change the chance of any\n"
    "result by a factor of at most e^epsilon. Usual values run from 0.1 (strict) through 1\n"
    "to 4 (weak). A smaller one means more noise, and the epsilons of repeated releases add up.";

constexpr std::array section_titles{"Options", "Groups", "Output and running", "Reading the file",
                                    "Reading the table of --groups"};

/// Shows a value's placeholder alone, where CLI11 would add its default and its count.
struct PlainFormatter : CLI::Formatter {
  std::string make_option_opts(const CLI::Option* option) const override {
    const std::string placeholder = option->get_type_name();
    return placeholder.empty() ? "" : " " + placeholder;
  }
};

std::string help_of(const options::Option& option) {
  std::string help = option.help;
  if (option.has_rule(options::Rule::Kind::required)) help += " (required)";
  const std::string range = option.type.range.in_words();
  return range.empty() ? help : help + " [" + range + "]";
}

void add_option(CLI::App& command, const options::Option& option) {
  const std::string names =
      (option.letter != 0 ? std::string{'-', option.letter, ',', '-', '-'} : "--") + option.name;
  const std::string help = help_of(option);
  const Syntax syntax = option.type.syntax;
  CLI::Option* added =
      syntax == Syntax::bare_switch
          ? command.add_flag(names, help)
          : command.add_option(names, CLI::callback_t(), help)->type_name(option.type.placeholder);
  if (syntax == Syntax::answered_switch) added->expected(0, 1)->default_str("yes");
  added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  added->group(option.help.empty() ? ""
                                   : section_titles.at(static_cast<std::size_t>(option.section)));
}

void run(const Subcommand& subcommand, const CLI::App& parsed) {
  const Command command = subcommand.command;
  const options::Texts given = texts_given(parsed, command);
  Settings settings = options::settings_of(given, command, FrontEnd::tool);
  options::check_rules(given, command, FrontEnd::tool);
  if (subcommand.file_help != nullptr) settings.file = parsed.get_option("FILE")->results().front();
  // A release must rest on no guess, and meet no limit that depends on the data.
  settings.read.guess = command != Command::estimate;
  if (settings.groups.path == "-" && settings.file == "-")
    throw OptionError("the graph and " + flag("groups") + " cannot both be standard input");
  // `solve` has its best point to report.
  if (settings.time_limit && command != Command::solve) exit_after(*settings.time_limit);
  subcommand.run(settings);
}

void add_command(CLI::App& parent, const Subcommand& subcommand) {
  CLI::App& command = *parent.add_subcommand(subcommand.name, subcommand.summary);
  const bool is_parent = subcommand.command == Command::none;
  const bool is_about_epsilon =
      overlap(Command::estimate | Command::plan | Command::create_ledger, subcommand.command);
  command.footer(std::string("Example: nodeveil ") + subcommand.example +
                 (is_parent || is_about_epsilon ? meaning_of_epsilon : ""));
  if (is_parent) {
    command.require_subcommand(1);
    return;
  }
  if (subcommand.file_help != nullptr)
    command.add_option("FILE", CLI::callback_t(), subcommand.file_help)->required();
  for (const options::Option* option : options_of(subcommand.command, FrontEnd::tool))
    add_option(command, *option);
  command.callback([&subcommand, &command] { run(subcommand, command); });
}

}  // namespace

void add_commands(CLI::App& app, std::string_view name) {
  app.formatter(std::make_shared<PlainFormatter>());
  const auto is_named = [&](const Subcommand& one) {
    return name == (one.parent != nullptr ? one.parent : one.name);
  };
  const bool is_known = std::ranges::any_of(subcommands(), is_named);
  for (const Subcommand& one : subcommands()) {
    if (!is_known || is_named(one))
      add_command(one.parent != nullptr ? *app.get_subcommand(one.parent) : app, one);
  }
  app.footer(
      std::string("Example: nodeveil inspect contacts.csv, and then the command that it prints") +
      meaning_of_epsilon);
}

}  // namespace nodeveil::cli
