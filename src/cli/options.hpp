#pragma once

#include <CLI/CLI.hpp>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "report/group_options.hpp"
#include "report/names.hpp"

namespace nodeveil::cli {

template <class Target>
CLI::Option* add_whole(CLI::App& command, const std::string& name, Target& target,
                       const std::string& help) {
  const auto store = [name, &target](const std::string& text) { target = parse_whole(name, text); };
  return command.add_option_function<std::string>(name, store, help)->type_name("N");
}

template <class Target, class Value>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::map<std::string, Value>& choices, const std::string& help) {
  const auto store = [=, &target](const std::string& text) {
    target = parse_choice(name, text, choices);
  };
  return command.add_option_function<std::string>(name, store, help)->type_name(listed(choices));
}

template <class Target>
CLI::Option* add_share(CLI::App& command, const std::string& name, Target& target,
                       const std::string& help) {
  const auto store = [name, &target](const std::string& text) { target = parse_share(name, text); };
  return command.add_option_function<std::string>(name, store, help);
}

/// Ends a command's help. `epsilon` adds what epsilon means.
void add_example(CLI::App& command, const std::string& arguments, bool epsilon = false);

struct InputOptions {
  std::string path;
  ReadOptions read = {.guess = true};
  GroupOptions groups = {};
};

struct OutputOptions {
  bool json = false;
  bool quiet = false;
};

void add_input_options(CLI::App& command, InputOptions& input);
void add_group_options(CLI::App& command, GroupOptions& groups);
void add_output_options(CLI::App& command, OutputOptions& output);
void add_execution_options(CLI::App& command, Execution& execution);
void add_solver_option(CLI::App& command, Execution& execution);
void add_time_limit(CLI::App& command);
/// Adds --model, which it returns, and --spread.
CLI::Option* add_model_options(CLI::App& command, Model& model, std::optional<double>& spread,
                               const std::string& help);

}  // namespace nodeveil::cli
