#include <CLI/CLI.hpp>

#include "../support.hpp"

namespace nodeveil::bench {

Execution& execution() {
  static Execution chosen;
  return chosen;
}

std::string& data_folder() {
  static std::string chosen;
  return chosen;
}

int run(void (*benchmark)(const Arguments&), int count, char** words) noexcept {
  try {
    static_cast<void>(std::setvbuf(stdout, nullptr, _IOLBF, 0));
    CLI::App app("A benchmark. The top of its source file gives its own arguments.");
    std::string device = "auto";
    std::string solver = "auto";
    app.add_option("--device", device, listed(device_names()));
    app.add_option("--solver", solver, listed(solver_names()));
    app.add_option("--threads", execution().threads, "Threads to use (default: every core)");
    app.add_option("--data", data_folder(), "A folder of public graphs");
    app.allow_extras();
    CLI11_PARSE(app, count, words);
    execution().device = parse_choice("--device", device, device_names());
    execution().set_solver(parse_choice("--solver", solver, solver_names()));
    execution().warning = [](const std::string& text) { throw std::runtime_error(text); };
    validate(execution());
    benchmark(app.remaining());
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());  // NOLINT(cert-err33-c)
    return 1;
  }
}

}  // namespace nodeveil::bench
