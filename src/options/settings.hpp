#pragma once

#include <map>

#include "nodeveil/nodeveil.hpp"
#include "options/group_options.hpp"

namespace nodeveil::options {

/// Each option's text, by its name. Only a repeatable option has more than one.
using Texts = std::map<std::string, std::vector<std::string>>;

/// What one call was asked to do. The table's rows fill in the parts that its command reads.
struct Settings {
  [[nodiscard]] bool has(const std::string& option) const { return given.contains(option); }

  Texts given;
  std::string file;  ///< The command's input.
  ReadOptions read;
  GroupOptions groups;
  Execution execution;
  std::optional<double> time_limit;

  EstimateOptions estimate;
  std::optional<std::string> ledger;
  std::optional<double> budget;
  PlanOptions plan;
  std::vector<std::uint64_t> group_sizes;
  RobustOptions robust{.model = Model::any};  // It has no default model, and refuses this one.
  CapScoreOptions cap_score;
  SpectralScoreOptions spectral_score;
  LiteralScoreOptions literal_score;
  SolveOptions solve;
  GenerateOptions generate;
  std::string matrix_file;

  std::string output;
  std::string groups_output;
  bool json = false;
  bool csv = false;
  bool quiet = false;
};

}  // namespace nodeveil::options
