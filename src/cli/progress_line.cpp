#include "cli/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

namespace nodeveil::cli {

ProgressLine::ProgressLine(bool quiet) : quiet_(quiet) {
  if (!quiet && isatty(STDERR_FILENO) == 1) painter_ = std::thread([this] { redraw_until_done(); });
}

ProgressLine::~ProgressLine() {
  {
    const std::scoped_lock lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  if (painter_.joinable()) painter_.join();
}

Execution ProgressLine::watch(Execution execution) {
  execution.progress = [this](const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    progress_ = progress;
  };
  execution.warning = [this](const std::string& text) {
    const std::scoped_lock lock(mutex_);
    const char* wipe = painter_.joinable() ? "\r\x1b[K" : "";
    if (!quiet_) fmt::print(stderr, "{}nodeveil: warning: {}\n", wipe, text);
  };
  execution.progress({});
  return execution;
}

void ProgressLine::redraw_until_done() {
  const auto show = [](const std::string& text) {
    static_cast<void>(std::fputs(("\r\x1b[K" + text).c_str(), stderr));
  };
  const auto start = std::chrono::steady_clock::now();
  bool shown = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(500), [this] { return done_; })) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    const std::string state =
        progress_ ? fmt::format("{} candidates, {} iterations, gap {:.3g} (not private)",
                                progress_->candidates, progress_->iterations, progress_->gap)
                  : "working on the file";
    show(fmt::format("{:.0f} s: {}", elapsed.count(), state));
    shown = true;
  }
  if (shown) show("");
}

}  // namespace nodeveil::cli
