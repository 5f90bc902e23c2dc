#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "trusted/certify/cap/cap_bounds.hpp"
#include "trusted/sample/scorer.hpp"
#include "trusted/sample/tightness.hpp"

// The candidates of each estimator. They are functions of public values alone.

namespace nodeveil {

struct Domain {
  std::vector<Stratum> strata;
  std::vector<double> parameters;  ///< Each stratum's cap or tolerance.
  std::optional<CapShape> shape;   ///< Of the cap program. Without one, the score is spectral.
  double most_relative_slack = 1;

  /// The first stratum that holds a count.
  [[nodiscard]] std::size_t stratum_of(std::uint64_t count) const;
  /// For a draw with this epsilon. The plain cap score has no relative slack.
  [[nodiscard]] Tightness tightness(double epsilon) const;
};

/// The default count's power: 2.5, or less if epsilon n is small.
double cap_prior_power(std::uint64_t nodes, double epsilon);
/// Caps from 1 to n / 2, about a tenth apart, and n - 1. Cap D has the counts 0 to n D / 2, each
/// with the prior D^-power.
Domain any_graph_domain(std::uint64_t nodes, double power);

/// A cap or a tolerance, from an edge count.
using Rule = std::function<double(double edges)>;

/// `multiple` sqrt(d (1 - d / n) + 1). The centred matrix of G(n, d / n) has a norm of about twice
/// the root.
double spectral_tolerance(std::uint64_t nodes, double edges, double multiple = 3);

/// Bands that tile 0 to n (n - 1) / 2, each with its largest tolerance. Weights fall only as a
/// power of the score, so the prior is about 1 / (count + n). The rule must rise, or rise up to
/// n^2 / 4 edges and then fall.
Domain tolerance_bands(std::uint64_t nodes, const Rule& tolerance);

/// Bands that tile 0 to n (n - 1) / 2, each with the cap at its top. The imputing score has
/// the prior of `tolerance_bands`, and the plain one a flat prior.
Domain cap_bands(std::uint64_t nodes, const Rule& cap, CapShape shape);

}  // namespace nodeveil
