#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/report.hpp"

namespace nodeveil::cli {
namespace {

std::string cuda_version(int number) {
  return number == 0 ? "none" : fmt::format("{}.{}", number / 1000, number % 1000 / 10);
}

Json machine_fields(const DeviceList& list) {
  return {{"version", NODEVEIL_VERSION},
          {"cpu_threads", list.cpu_threads},
          {"blas", list.blas},
          {"cuda_module", list.cuda_module.empty() ? "none" : list.cuda_module},
          {"cuda_runtime", cuda_version(list.cuda_runtime)},
          {"cuda_driver", cuda_version(list.cuda_driver)},
          {"cuda", list.cuda_missing.empty() ? "ready" : list.cuda_missing}};
}

Json machine_json(const DeviceList& list) {
  Json fields = machine_fields(list);
  fields["cards"] = Json::array();
  for (const CudaCard& card : list.cards) {
    fields["cards"].push_back({{"index", card.index},
                               {"name", card.name},
                               {"capability", card.capability / 10.0},
                               {"total_bytes", card.total_bytes},
                               {"free_bytes", card.free_bytes},
                               {"usable", card.problem.empty()},
                               {"problem", card.problem}});
  }
  return fields;
}

std::string machine_text(const DeviceList& list) {
  Json fields = machine_fields(list);
  for (const CudaCard& card : list.cards) {
    fields[fmt::format("gpu {}", card.index)] =
        fmt::format("{}, capability {:.1f}, {} of {} MiB free{}", card.name, card.capability / 10.0,
                    card.free_bytes >> 20, card.total_bytes >> 20,
                    card.problem.empty() ? "" : "; not usable: " + card.problem);
  }
  return as_lines(fields);
}

}  // namespace

void run_selftest(const Settings& settings) {
  const DeviceList list = list_devices();
  if (!list.cuda_missing.empty()) {
    throw Refusal(ErrorKind::machine, "selftest skipped, as CUDA cannot run: " + list.cuda_missing);
  }
  Json rows = Json::array();
  std::string table = fmt::format("\n{:>4}  {:<32}{:>8}{:>10}{:>10}  result\n", "gpu", "operation",
                                  "size", "error", "allowed");
  int failed = 0;
  for (const DeviceCheck& check : selftest()) {
    failed += check.passed() ? 0 : 1;
    rows.push_back({{"card", check.card},
                    {"operation", check.operation},
                    {"size", check.size},
                    {"error", check.error},
                    {"tolerance", check.tolerance},
                    {"fault", check.fault},
                    {"passed", check.passed()}});
    table += fmt::format("{:>4}  {:<32}{:>8}{:>10.1e}{:>10.0e}  {}\n", check.card, check.operation,
                         check.size, check.error, check.tolerance,
                         check.passed() ? "passed" : "FAILED " + check.fault);
  }
  if (settings.json) {
    Json fields = machine_json(list);
    fields["checks"] = rows;
    fields["passed"] = failed == 0;
    print_json(fields);
  } else {
    print_result(machine_text(list) + table);
  }
  if (failed > 0) {
    throw std::runtime_error(fmt::format("{} of {} device checks failed", failed, rows.size()));
  }
}

void run_devices(const Settings& settings) {
  const DeviceList list = list_devices();
  settings.json ? print_json(machine_json(list)) : print_result(machine_text(list));
}

}  // namespace nodeveil::cli
