#include <iostream>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/report.hpp"
#include "options/conversion.hpp"

namespace nodeveil::cli {

void run_convert(const Settings& settings) {
  const bool writes_to_standard_output = settings.output == "-" || settings.groups_output == "-";
  if (writes_to_standard_output && settings.json)
    throw OptionError(flag("json") + " and the file - would both write to standard output");
  Json fields = [&] {
    const ProgressLine progress(settings.quiet);
    return options::convert(settings);
  }();
  for (const Json& warning : fields["warnings"]) {
    if (!settings.quiet)
      std::cerr << "nodeveil: warning: " << escaped(warning.get<std::string>()) << '\n';
  }
  if (settings.json) return print_json(fields);
  const std::string next = fields["command"];
  for (const char* key : {"warnings", "command", "private"}) fields.erase(key);
  const std::string text = as_lines(fields) + how_to_release(next);
  if (!writes_to_standard_output) return print_result(text);
  if (!settings.quiet) std::cerr << text;
}

}  // namespace nodeveil::cli
