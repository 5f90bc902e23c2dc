#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "nodeveil/execution.hpp"

namespace nodeveil::cli {

/// While it lives, keeps one line of progress on standard error, if that is a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Moves on from reading to solving. The result must not outlive this line.
  Execution watch(Execution execution);

 private:
  void redraw_until_done();

  bool quiet_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Progress> progress_;
  bool done_ = false;
  std::thread painter_;
};

}  // namespace nodeveil::cli
