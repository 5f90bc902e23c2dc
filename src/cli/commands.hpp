#pragma once

#include <span>

#include "options/settings.hpp"
#include "options/takers.hpp"

namespace nodeveil::cli {

using options::Settings;

/// A command of the tool. Its options are the rows of src/options/table/ that name it.
struct Subcommand {
  const char* name = "";
  const char* summary = "";
  const char* example = "";
  options::Command command = options::Command::none;  ///< None if it only holds others.
  void (*run)(const Settings&) = nullptr;
  const char* file_help = nullptr;  ///< If it takes a file.
  const char* parent = nullptr;
};

/// In the order of the help, with a parent before those below it.
std::span<const Subcommand> subcommands();

void run_estimate(const Settings& settings);
void run_create_ledger(const Settings& settings);
void run_show_ledger(const Settings& settings);
void run_robust(const Settings& settings);
void run_plan(const Settings& settings);
void run_score(const Settings& settings);
void run_solve(const Settings& settings);
void run_inspect(const Settings& settings);
void run_convert(const Settings& settings);
void run_generate(const Settings& settings);
void run_devices(const Settings& settings);
void run_selftest(const Settings& settings);

}  // namespace nodeveil::cli
