#pragma once

#include <CLI/CLI.hpp>

#include "options/settings.hpp"
#include "options/takers.hpp"

// Sees to it that no word of the command line is lost. Each throws `OptionError`.
namespace nodeveil::cli {

/// CLI11 takes whatever follows an option for its value. So an empty shell variable in
/// `--missing $TEXT --ledger=FILE` would release with no charge.
void refuse_swallowed_options(const CLI::App& app, const std::vector<std::string>& words);

/// What a parsed command was given. An option may be repeated only if no value is lost by it.
options::Texts texts_given(const CLI::App& parsed, options::Command command);

}  // namespace nodeveil::cli
