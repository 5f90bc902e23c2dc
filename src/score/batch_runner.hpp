#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "score/program.hpp"

namespace nodeveil {

/// Takes batches of evaluations through their rounds, and reports to the caller between rounds.
class BatchRunner {
 public:
  BatchRunner(Devices& devices, Program& program);

  void open(const std::vector<Query>& queries);
  [[nodiscard]] Bracket bracket(std::size_t index) const { return batch_[index]->bracket(); }
  [[nodiscard]] std::vector<double> removed(std::size_t index) const {
    return batch_[index]->removed();
  }
  /// One round for the marked evaluations.
  void narrow(const std::vector<bool>& marked);
  /// Rounds until no bracket is too wide.
  void narrow_while(const std::function<bool(Bracket)>& too_wide);
  /// Banks one evaluation, and starts another in its place.
  void replace(std::size_t index, Query query);
  void close();

  [[nodiscard]] const Progress& progress() const { return progress_; }

 private:
  void bank(std::unique_ptr<Evaluation> evaluation);
  std::vector<Evaluation*> choose(const std::vector<bool>& marked);

  Devices& devices_;
  Program& program_;
  std::vector<std::unique_ptr<Evaluation>> batch_;
  Progress progress_;
};

}  // namespace nodeveil
