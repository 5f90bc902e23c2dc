#include <iostream>
#include <new>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/report.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil::cli {
namespace {

int fail(int status, const char* cause, const char* detail = "") {
  std::cerr << "nodeveil: " << escaped(cause) << escaped(detail) << '\n';
  return status;
}

int run(int count, char** words) {
  CLI::App app("Publishes how dense a graph is, under pure node differential privacy.", "nodeveil");
  app.set_version_flag("--version", "nodeveil " NODEVEIL_VERSION);
  app.require_subcommand(0, 1);
  add_estimate(app);
  add_robust(app);
  add_plan(app);
  add_score(app);
  add_solve(app);
  add_inspect(app);
  add_generate(app);
  add_devices(app);
  report_failed_writes();
  exit_on_interrupt("\nnodeveil: interrupted before there was a result\n");
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return fail(exit_bad_input, error.what(), " (see --help)");
  }
  if (!app.get_subcommands().empty()) return 0;
  std::cerr << app.help();
  return exit_bad_input;
}

}  // namespace
}  // namespace nodeveil::cli

int main(int count, char** words) {
  using namespace nodeveil::cli;
  try {
    return run(count, words);
  } catch (const nodeveil::InputError& error) {
    return fail(exit_bad_input, error.what());
  } catch (const Unfinished& stop) {
    return fail(exit_stopped, stop.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_stopped, "out of memory, before there was a result");
  } catch (const std::exception& error) {
    return fail(exit_internal_fault, "internal fault: ", error.what());
  }
}
