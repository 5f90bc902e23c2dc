#pragma once

#include "nodeveil/plan.hpp"
#include "trusted/release/calibration.hpp"

namespace nodeveil {

/// The last stage of a random-graph model's release, on a typical graph of the model.
class ModelForecast {
 public:
  /// The stage has this share of epsilon, with its check of fit.
  ModelForecast(const PlanOptions& typical, const Calibration& calibration, const Domain& domain,
                double stage_share);

  /// Covers the count before any forgery that the corruption permits.
  [[nodiscard]] Reach reach() const { return reach_; }
  /// What a typical release prints.
  [[nodiscard]] Reach typical_reach() const {
    return reach(static_cast<std::uint64_t>(check_.tight.rough_level(explained_score_)));
  }
  /// As `reach`, with more room above where the check of fit shows nodes that nothing explains.
  [[nodiscard]] Reach reach(std::uint64_t fit_level) const;
  [[nodiscard]] Fit fit(std::uint64_t fit_level) const;

 private:
  /// In levels.
  [[nodiscard]] double noise_scale() const { return 1 / (check_.share * check_.epsilon); }

  FitCheck check_;
  double nodes_;
  bool is_spectral_;
  double nodes_a_score_;  // How many nodes are set aside for each unit of the score.
  double parameter_;      // The cap or the tolerance.
  double explained_score_ = 0;
  Reach reach_;
};

}  // namespace nodeveil
