#pragma once

#include "backend.hpp"

namespace nodeveil {

/// Safeguarded Anderson acceleration of a solver's point. Every decision stays on the back end.
class Accelerator {
 public:
  /// The vectors that it keeps, each as long as the point.
  static constexpr std::size_t vectors = 2 * anderson_depth + 2;

  Accelerator(Backend& backend, std::size_t rows);

  /// Does the work of `plain`, and then leaps from its result if it may.
  void step(const Relax& plain, bool may_leap);
  /// For when the penalty changes.
  void restart() { restart_ = true; }

 private:
  Backend& backend_;
  std::size_t rows_;
  Buffer move_;
  Buffer target_;
  Buffer move_changes_;
  Buffer target_changes_;
  Buffer scalars_;
  std::size_t newest_ = 0;
  bool restart_ = true;
};

}  // namespace nodeveil
