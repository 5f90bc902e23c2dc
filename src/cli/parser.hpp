#pragma once

#include <CLI/CLI.hpp>

// Sets CLI11 up from the lists of commands and options.
namespace nodeveil::cli {

/// Adds the command of this name, or else all: setting all up takes longer than a small run.
void add_commands(CLI::App& app, std::string_view name);

}  // namespace nodeveil::cli
