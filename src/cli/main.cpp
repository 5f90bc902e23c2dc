#include <iostream>
#include <new>

#include "cli/arguments.hpp"
#include "cli/interrupt.hpp"
#include "cli/parser.hpp"
#include "cli/report.hpp"
#include "cli/suggest.hpp"
#include "trusted/refusal.hpp"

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
  add_commands(app, count > 1 ? words[1] : "");
  report_failed_writes();
  exit_on_interrupt("\nnodeveil: interrupted before there was a result\n");
  std::vector<std::string> arguments(words + 1, words + count);
  if (!arguments.empty() && arguments.front() == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  refuse_swallowed_options(app, arguments);
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string typo = unknown_word(app, arguments);
    return fail(exit_bad_input, typo.empty() ? error.what() : typo.c_str(), " (see --help)");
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
    return fail(exit_bad_input, nodeveil::Refusal::of(error).message().with_flags().c_str());
  } catch (const Unfinished& stop) {
    return fail(exit_stopped, stop.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_stopped, "out of memory, before there was a result");
  } catch (const std::exception& error) {
    return fail(exit_internal_fault, "internal fault: ", error.what());
  }
}
