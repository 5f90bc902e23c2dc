// What a command prints, and how its work is run.

#include <limits>

#include "options/table.hpp"

namespace nodeveil::options {
namespace {

constexpr double most_threads = 1024;

}  // namespace

Rows running_rows() {
  using enum Command;
  const Command timed = robust | plan | score | inspect | convert | generate | selftest;
  const Command all = timed | estimate | solve | create_ledger | show_ledger | devices;
  const Command solving = estimate | robust | score | solve;
  // In the library, all that is given an `Execution` takes its options.
  const Command executing = solving | inspect | convert | read;
  const Type seconds =
      number("SECONDS", above(0).at_most(std::numeric_limits<double>::infinity()),
             [](auto& to, auto given) { to.solve.time_limit = to.time_limit = given; });
  return {
      {"json", in_tool(all),
       answer(Syntax::bare_switch, [](auto& to, auto given) { to.json = given; }),
       "Print one JSON object"},
      {"csv",
       in_tool(estimate),
       answer(Syntax::bare_switch, [](auto& to, auto given) { to.csv = given; }),
       "Print a row of CSV for each cell",
       {excludes("json")}},
      {"quiet", in_tool(all),
       answer(Syntax::bare_switch, [](auto& to, auto given) { to.quiet = given; }),
       "Show no progress or notes"},
      {"threads",
       {solving, executing},
       whole("N", at_least(0).at_most(most_threads),
             [](auto& to, auto given) { to.execution.threads = static_cast<int>(given); }),
       "Threads to use (default: every core)"},
      {"device",
       {solving, executing},
       choice(device_names(), [](auto& to, auto given) { to.execution.device = given; }),
       "Where the solver runs (default: auto)"},
      {"certify-on", in_both(estimate),
       choice(certify_names(), [](auto& to, auto given) { to.estimate.set_certify_on(given); }),
       "Where erdos-renyi's certificates are tested. With gpu, privacy also rests on the GPU and "
       "its driver (default: host)"},
      {"solver",
       {estimate | robust | score, executing},
       choice(solver_names(), [](auto& to, auto given) { to.execution.set_solver(given); }),
       "The spectral program's route: ADMM, which needs n^2 memory, or a game on low-rank factors "
       "(default: auto)"},
      {"time-limit",
       {timed, robust | score | inspect | convert | read},
       seconds,
       "Stop with status 3 after this long",
       {checked_when_set()}},
      {"time-limit",
       in_both(solve),
       seconds,
       "Report the best point after this long, with status 3",
       {checked_when_set()}},
      {"time-limit", in_tool(estimate),
       text("", [](auto& /*to*/, auto& /*given*/) { throw OptionError(no_time_limit()); }), ""},
  };
}

}  // namespace nodeveil::options
