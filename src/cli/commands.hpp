#pragma once

#include <CLI/CLI.hpp>

// Each adds a subcommand that runs once the whole command line has parsed.

namespace nodeveil::cli {

void add_estimate(CLI::App& app);
void add_ledger(CLI::App& app);
void add_robust(CLI::App& app);
void add_plan(CLI::App& app);
void add_score(CLI::App& app);
void add_solve(CLI::App& app);
void add_inspect(CLI::App& app);
void add_generate(CLI::App& app);
/// Adds `devices` and `selftest`.
void add_devices(CLI::App& app);

}  // namespace nodeveil::cli
