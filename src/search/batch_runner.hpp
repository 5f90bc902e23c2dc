#pragma once

#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "search/program.hpp"

namespace nodeveil {

/// Takes batches of evaluations through their rounds, and reports to the caller between rounds.
class BatchRunner {
 public:
  BatchRunner(Devices& devices, Program& program);

  void open(const std::vector<std::shared_ptr<Certificate>>& certificates);
  void open(const std::vector<Query>& queries);
  [[nodiscard]] std::size_t size() const { return batch_.size(); }
  [[nodiscard]] Evaluation& evaluation(std::size_t index) const { return *batch_[index]; }
  [[nodiscard]] Bracket bracket(std::size_t index) const { return batch_[index]->bracket(); }
  [[nodiscard]] std::vector<double> removed(std::size_t index) const {
    return batch_[index]->removed();
  }
  /// One round for the marked evaluations.
  void narrow(const std::vector<bool>& marked) { run_rounds(marked, HUGE_VAL); }
  /// Rounds until no bracket is wider than `gap`. On the CPU, none waits for another's round.
  void narrow_to(double gap);
  void close();

  [[nodiscard]] const Progress& progress() const { return progress_; }

 private:
  /// One round for the marked evaluations. Those wider than `gap` go on until a report is due.
  void run_rounds(const std::vector<bool>& marked, double gap);
  std::vector<Evaluation*> choose(const std::vector<bool>& marked);

  Devices& devices_;
  Program& program_;
  std::vector<std::unique_ptr<Evaluation>> batch_;
  Progress progress_;
  std::chrono::steady_clock::time_point next_report_;
};

}  // namespace nodeveil
