#pragma once

#include "options/takers.hpp"
#include "options/types.hpp"

// Every option of the tool, C and Python is one row of this table. The rows are in table/.
namespace nodeveil::options {

struct Rule {
  enum class Kind { required, needs, excludes, checked_when_set };

  [[nodiscard]] const std::string& other_in(FrontEnd front_end) const {
    return front_end == FrontEnd::library && !other_in_library.empty() ? other_in_library : other;
  }

  Kind kind = Kind::required;
  std::string other = {};
  std::string value = {};             ///< The one that the other option must have, if any.
  std::string other_in_library = {};  ///< Its name there, if that differs.
};

inline Rule required_option() { return {}; }
inline Rule needs(std::string other) { return {Rule::Kind::needs, std::move(other)}; }
inline Rule excludes(std::string other) { return {Rule::Kind::excludes, std::move(other)}; }
/// C checks this range in `nodeveil_options_set`, and the others in the call that reads them.
inline Rule checked_when_set() { return {Rule::Kind::checked_when_set}; }

/// The parts of a command's help, in their order.
enum class Section { own, groups, running, reading, roster };

/// A name has several rows if it means something else to another command.
struct Option {
  [[nodiscard]] bool has_rule(Rule::Kind kind) const;

  std::string name;  ///< As the tool spells it, without the dashes.
  Takers takers;
  Type type;
  std::string help;  ///< Without one, the option is hidden.
  std::vector<Rule> rules = {};
  char letter = 0;  ///< Of a short form, such as -o.
  Section section = Section::own;
};

using Rows = std::vector<Option>;

/// In the order of the help.
const Rows& all_options();
std::vector<const Option*> options_of(Command command, FrontEnd front_end);

/// Why `estimate` refuses a time limit.
Message no_time_limit();

Rows estimate_rows();
Rows plan_and_robust_rows();
Rows score_and_solve_rows();
Rows writing_rows();
Rows group_rows();
Rows roster_rows();
Rows running_rows();
Rows reading_rows();

}  // namespace nodeveil::options
