#pragma once

#include "report/group_options.hpp"

namespace nodeveil {

/// Every call's options, set by name.
struct Settings {
  /// Throws `InputError` for an unknown name, or a value of the wrong kind.
  void set(std::string name, const std::string& value);

  /// Reads the groups, if there are any.
  [[nodiscard]] EstimateOptions release() const;
  [[nodiscard]] GenerateOptions generation() const;
  [[nodiscard]] RobustOptions robust() const;
  [[nodiscard]] PlanOptions plan() const;
  /// With the time limit, counted from now.
  [[nodiscard]] Execution limited_execution() const;

  ReadOptions read;
  EstimateOptions estimate;
  GroupOptions groups;
  GenerateOptions generate;
  std::optional<std::string> cap_text;
  CapScoreOptions cap;
  SpectralScoreOptions spectral;
  SolveOptions solve;
  Execution execution;
  double budget = 0;
  double confidence = PlanOptions{}.confidence;
  std::optional<double> target_error;
};

}  // namespace nodeveil
