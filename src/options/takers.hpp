#pragma once

#include <cstdint>

namespace nodeveil::options {

/// One bit each, so that `|` makes a set of them.
enum class Command : std::uint32_t {
  none = 0,
  estimate = 1U << 0,
  create_ledger = 1U << 1,
  show_ledger = 1U << 2,
  robust = 1U << 3,
  plan = 1U << 4,
  score = 1U << 5,
  solve = 1U << 6,
  inspect = 1U << 7,
  convert = 1U << 8,
  generate = 1U << 9,
  devices = 1U << 10,
  selftest = 1U << 11,
  read = 1U << 12,  ///< Only the library reads a graph for later calls.
};

constexpr Command operator|(Command left, Command right) {
  return Command{static_cast<std::uint32_t>(left) | static_cast<std::uint32_t>(right)};
}
constexpr bool overlap(Command left, Command right) {
  return (static_cast<std::uint32_t>(left) & static_cast<std::uint32_t>(right)) != 0;
}

/// The library is C, and Python through it.
enum class FrontEnd { tool, library };

/// The commands that take an option, in each front end.
struct Takers {
  Command tool = Command::none;
  Command library = Command::none;

  [[nodiscard]] constexpr Command in(FrontEnd front_end) const {
    return front_end == FrontEnd::tool ? tool : library;
  }
};

constexpr Takers in_both(Command commands) { return {commands, commands}; }
constexpr Takers in_tool(Command commands) { return {.tool = commands}; }
constexpr Takers in_library(Command commands) { return {.library = commands}; }

}  // namespace nodeveil::options
