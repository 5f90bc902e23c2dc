#pragma once

#include "nodeveil/nodeveil.hpp"

namespace nodeveil {

/// Every call's options, set by name.
struct Settings {
  /// Throws `InputError` for an unknown name, or a value of the wrong kind.
  void set(std::string name, const std::string& value);

  [[nodiscard]] RobustOptions robust() const;
  [[nodiscard]] PlanOptions plan() const;
  /// With the time limit, counted from now.
  [[nodiscard]] Execution limited_execution() const;

  ReadOptions read;
  EstimateOptions estimate;
  CapScoreOptions cap;
  SpectralScoreOptions spectral;
  SolveOptions solve;
  Execution execution;
  double confidence = PlanOptions{}.confidence;
  std::optional<double> target_error;
};

}  // namespace nodeveil
