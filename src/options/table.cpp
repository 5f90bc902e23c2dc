#include "options/table.hpp"

#include <algorithm>

namespace nodeveil::options {

bool Option::has_rule(Rule::Kind kind) const {
  return std::ranges::count(rules, kind, &Rule::kind) > 0;
}

const Rows& all_options() {
  // It is never destroyed, since a host's threads may go on calling while the process exits.
  static const Rows* const table = [] {
    auto all = std::make_unique<Rows>();
    const auto add = [&](Section section, Rows rows) {
      for (Option& row : rows) all->emplace_back(std::move(row)).section = section;
    };
    add(Section::own, estimate_rows());
    add(Section::own, plan_and_robust_rows());
    add(Section::own, score_and_solve_rows());
    add(Section::own, writing_rows());
    add(Section::groups, group_rows());
    add(Section::running, running_rows());
    add(Section::reading, reading_rows());
    add(Section::roster, roster_rows());
    return all.release();
  }();
  return *table;
}

std::vector<const Option*> options_of(Command command, FrontEnd front_end) {
  std::vector<const Option*> taken;
  for (const Option& option : all_options()) {
    if (overlap(option.takers.in(front_end), command)) taken.push_back(&option);
  }
  return taken;
}

Message no_time_limit() {
  return "estimate takes no " + flag("time-limit") +
         ": whether it finishes in time depends on the graph and on the draw, so a limit would "
         "break the privacy guarantee";
}

}  // namespace nodeveil::options
