#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "support.hpp"

namespace nodeveil::bench {

/// A path that is removed at the end of its scope.
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& name)
      : path_(std::filesystem::temp_directory_path() /
              fmt::format("nodeveil-{}-{}", gettid(), name)) {}
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path_.c_str()); }
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// The rows of a tab-separated file, below its header.
inline std::vector<Arguments> table_of(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw InputError("cannot open " + path.string());
  std::vector<Arguments> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream fields(line);
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, '\t');) rows.back().push_back(field);
  }
  return rows;
}

struct ToolRun {
  int status = -1;  ///< As `wait` gives it.
  std::string output;
  double seconds = 0;
  double megabytes = 0;  ///< At least this process's own peak, which the child starts from.
};

/// Runs the tool with the words of `line`, and then the file's path.
inline ToolRun try_tool(const std::string& line, const TemporaryFile& file) {
  std::istringstream split(line);
  Arguments arguments{TOOL_PATH};
  arguments.insert(arguments.end(), std::istream_iterator<std::string>(split), {});
  arguments.push_back(file.path());
  std::vector<char*> words;
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);

  const TemporaryFile output("output");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.path().c_str(),
                                   O_WRONLY | O_CREAT | O_EXCL, 0600);
  ToolRun run;
  rusage usage{};
  run.seconds = seconds([&] {
    pid_t child = 0;
    if (posix_spawn(&child, words[0], &actions, nullptr, words.data(), environ) != 0)
      throw std::runtime_error("cannot start " TOOL_PATH);
    wait4(child, &run.status, 0, &usage);
  });
  posix_spawn_file_actions_destroy(&actions);
  run.megabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  std::ifstream printed(output.path());
  run.output.assign(std::istreambuf_iterator<char>(printed), {});
  return run;
}

inline ToolRun run_tool(const std::string& line, const TemporaryFile& file) {
  ToolRun run = try_tool(line, file);
  if (run.status != 0) throw std::runtime_error(line + " failed");
  return run;
}

/// The tool's options for what `--device` and `--threads` chose.
inline std::string execution_options() {
  return fmt::format(" --quiet --device {} --threads {}",
                     name_in(device_names(), execution().device), execution().threads);
}

}  // namespace nodeveil::bench
