#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <thread>
#include <utility>

#include "nodeveil/error.hpp"

namespace nodeveil {

/// The wait for a lock that someone else holds. The caller can end it.
class LockWait {
 public:
  static constexpr std::chrono::seconds limit{120};

  explicit LockWait(std::function<bool()> cancelled) : cancelled_(std::move(cancelled)) {}

  /// Throws `Cancelled` if the caller asks for it.
  void poll() const {
    if (cancelled_ && cancelled_()) throw Cancelled();
  }

  /// SQLite's busy handler: pauses, and returns whether to try again.
  static int pause(void* self, int earlier_tries) {
    LockWait& wait = *static_cast<LockWait*>(self);
    if (wait.interruption_) return 0;
    const auto now = std::chrono::steady_clock::now();
    if (earlier_tries == 0) wait.deadline_ = now + limit;
    std::this_thread::sleep_for(between_tries);
    try {
      wait.poll();
    } catch (...) {
      wait.interruption_ = std::current_exception();  // It must not pass through SQLite.
      return 0;
    }
    return now < wait.deadline_ ? 1 : 0;
  }

  /// Throws whatever ended the last wait early.
  void rethrow_interruption() {
    if (interruption_) std::rethrow_exception(std::exchange(interruption_, nullptr));
  }

 private:
  static constexpr std::chrono::milliseconds between_tries{10};

  std::function<bool()> cancelled_;
  std::chrono::steady_clock::time_point deadline_;
  std::exception_ptr interruption_;
};

}  // namespace nodeveil
