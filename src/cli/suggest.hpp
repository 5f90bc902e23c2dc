#pragma once

#include <CLI/CLI.hpp>

namespace nodeveil::cli {

/// Names the first word that is no command or option, with the nearest that is. Empty if all are
/// known.
std::string unknown_word(const CLI::App& app, const std::vector<std::string>& words);

}  // namespace nodeveil::cli
