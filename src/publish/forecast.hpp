#pragma once

#include <vector>

#include "nodeveil/plan.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil {

/// The distribution of a release, with each stratum's score replaced by the one that a typical
/// graph would have: a flat bottom between two straight sides. It leaves out how far forged nodes
/// can move that bottom.
class Forecast {
 public:
  /// For the default model.
  Forecast(const PlanOptions& options, double epsilon);
  Forecast(const PlanOptions& options, double epsilon, const Domain& domain);

  /// The error in edges that a release stays within, with the confidence asked for.
  [[nodiscard]] double error() const;
  [[nodiscard]] double least_score() const;
  /// The median of the drawn cap.
  [[nodiscard]] double median_parameter() const;

 private:
  /// On the counts from `first` to `end`, the level is `bottom` from `left` to `right`, and rises
  /// by 1 for each `left_run` edges below and each `right_run` above.
  struct Valley {
    double first, end, prior;
    double bottom, left, right, left_run, right_run;

    [[nodiscard]] double at(double edges) const;
    /// The weight of the counts from `low` to `high`, with scores taken relative to `base`.
    [[nodiscard]] double weight(double low, double high, double rate, double base) const;
  };

  [[nodiscard]] double rate() const;
  /// In units that equal the score near 0.
  [[nodiscard]] double level_of(double score) const;
  [[nodiscard]] double lowest_bottom() const;
  void add_spectral_valleys(const PlanOptions& options, const Domain& domain, double kept_pairs);
  [[nodiscard]] double share_within(double error, double rate) const;

  double epsilon_;
  double edges_;
  double confidence_;
  double kept_noise_ = 0;  // The standard deviation of the kept nodes' count, scaled back to n.
  Tightness tight_;
  std::optional<double> least_spectral_score_;
  std::vector<Valley> valleys_;
  std::vector<double> parameters_;  // By valley.
};

double forged_nodes(const PlanOptions& options);

/// The same error for a public cap: Laplace noise, about a count that lacks the edges above the
/// cap.
double capped_error(const PlanOptions& options, double epsilon, std::uint64_t cap);

}  // namespace nodeveil
