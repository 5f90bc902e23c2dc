#include "publish/forecast.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/laplace.hpp>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <numeric>

#include "publish/honest_degrees.hpp"
#include "trusted/release/calibration.hpp"
#include "trusted/sample/sampler.hpp"

namespace nodeveil {
namespace {

// Away from its minimum the spectral score rises by less than 1 for each tolerance of edges, since
// the remover makes up for some of them. Fitted on G(n, p).
constexpr double spectral_run = 1.1;
// The counts at which a spectral score is taken are this much further out each time.
constexpr double distance_ratio = 1.15;

/// A rise that would be `straight` levels off as the remover takes the honest nodes. Keeping z of
/// them costs (honest - z) / 2 + (z / n)^2 straight.
double spectral_rise(double straight, double honest, double nodes) {
  const double slope = straight / (nodes * nodes);
  const double kept = std::min(honest, 1 / (4 * slope));
  return (honest - kept) / 2 + kept * kept * slope;
}

/// E max(0, X - cap) for a binomial X.
double mean_excess(const boost::math::binomial& degrees, double cap) {
  if (cap >= degrees.trials()) return 0;
  const double chance = degrees.success_fraction();
  const double top = std::floor(cap);
  return std::max(0.0, (mean(degrees) - cap) * cdf(complement(degrees, top)) +
                           (degrees.trials() - top) * chance * pdf(degrees, top));
}

}  // namespace

double capped_error(const PlanOptions& options, double epsilon, std::uint64_t cap) {
  const auto nodes = static_cast<double>(options.nodes);
  const double bound = std::min(static_cast<double>(cap), nodes - 1);
  // Each edge that is dropped serves two nodes above the cap where it can, and one otherwise.
  const boost::math::binomial degrees(nodes - 1, options.degree / (nodes - 1));
  const double excess = mean_excess(degrees, bound);
  const double above = bound < nodes - 1 ? cdf(complement(degrees, bound)) : 0;
  const double lost = nodes * excess * (1 + std::exp(-bound * above)) / 2;
  const boost::math::laplace error(-lost, bound / epsilon);
  double low = 0;
  double high = lost + 50 * error.scale();
  while (high - low > 1e-6 * high) {
    const double middle = (low + high) / 2;
    (cdf(error, middle) - cdf(error, -middle) < options.confidence ? low : high) = middle;
  }
  return high;
}

double forged_nodes(const PlanOptions& options) {
  const auto nodes = static_cast<double>(options.nodes);
  return std::min(std::round(options.corruption.value_or(0) * nodes), nodes - 2);
}

Forecast::Forecast(const PlanOptions& options, double epsilon)
    : Forecast(options, epsilon, Calibration(options.nodes, {epsilon}).joint()) {}

Forecast::Forecast(const PlanOptions& options, double epsilon, const Domain& domain)
    : epsilon_(epsilon),
      edges_(options.degree * static_cast<double>(options.nodes) / 2),
      confidence_(options.confidence),
      tight_(domain.tightness(epsilon)),
      parameters_(domain.parameters) {
  const auto nodes = static_cast<double>(options.nodes);
  const double density = options.degree / (nodes - 1);
  const double forged = forged_nodes(options);
  const double honest = nodes - forged;
  const double kept_pairs = honest * (honest - 1) / (nodes * (nodes - 1));
  const boost::math::binomial degrees(honest - 1, density);
  const double top_degree = std::max(1.0, quantile(complement(degrees, std::min(0.5, 2 / nodes))));
  kept_noise_ = std::sqrt(edges_ * (1 - density) * (1 / kept_pairs - 1));
  if (!domain.shape) {
    add_spectral_valleys(options, domain, kept_pairs);
    return;
  }

  for (std::size_t index = 0; index < domain.strata.size(); ++index) {
    const Stratum stratum = domain.strata[index];
    const double parameter = domain.parameters[index];
    const double first = static_cast<double>(stratum.first) - 0.5;
    const double end = static_cast<double>(stratum.last) + 0.5;
    // Each node above the cap is trimmed to it, and each forged hub keeps a few of its edges.
    const double allowance = parameter * (1 - domain.shape->discount);
    const double excess = honest * mean_excess(degrees, parameter);
    const double tail = parameter < honest - 1 ? honest * cdf(complement(degrees, parameter)) : 0;
    const double above = tail > 0 ? excess / tail : 0;
    const double trimmed = excess / (above + allowance);
    const double hub_kept = std::min(1.0, allowance / (nodes - 1 - parameter + allowance));
    const double bottom = trimmed + forged * (1 - hub_kept);
    const double kept = std::max(0.0, edges_ * kept_pairs - trimmed * (parameter + above)) +
                        forged * hub_kept * honest;
    const double run = std::min(parameter, top_degree);
    if (!domain.shape->imputes) {
      // Trimming need not drop the edges that it frees.
      valleys_.push_back({first, end, stratum.prior, bottom, kept,
                          std::max(kept, edges_ - excess) + parameter * bottom, run, parameter});
      continue;
    }
    // Each removed node counts as an average one, so the count solves t = kept + 2 t removed / n.
    const double rest = std::max(1 - 2 * bottom / nodes, 1e-3);
    const double degree = std::clamp(kept / rest, first, end) * 2 / nodes;
    const double imputed_run =
        2 * std::max(degree, parameter - degree) / rest * (1 + tight_.relative_slack * bottom / 2);
    valleys_.push_back({first, end, stratum.prior, level_of(bottom / 2), kept / rest, kept / rest,
                        imputed_run, imputed_run});
  }
}

// Each valley is one side of a short run of counts, and holds levels in place of scores.
void Forecast::add_spectral_valleys(const PlanOptions& options, const Domain& domain,
                                    double kept_pairs) {
  const auto nodes = static_cast<double>(options.nodes);
  const double forged = forged_nodes(options);
  const auto stratum_at = [&](double edges) {
    return domain.stratum_of(static_cast<std::uint64_t>(std::max(edges, 0.0)));
  };
  const HonestDegrees honest =
      honest_degrees(nodes, options.degree, domain.parameters[stratum_at(edges_)]);
  kept_noise_ = std::sqrt(kept_noise_ * kept_noise_ + honest.variance);
  // At worst the forged nodes are undecided too, which widens the flat bottom of the score.
  const double least = forged / 2 + honest.least_score;
  least_spectral_score_ = least;
  const double end = static_cast<double>(domain.strata.back().last) + 0.5;
  const double centre = std::clamp(edges_ + honest.bias, 0.0, end - 0.5);

  const auto level_at = [&](double edges) {
    const double apart =
        (edges - centre) * kept_pairs / (spectral_run * domain.parameters[stratum_at(edges)]);
    const double rise = std::hypot(least, apart) - least;
    return level_of(least + spectral_rise(rise, nodes - forged, nodes));
  };
  // Half an edge, or as little as a double can hold at this count.
  const double least_step = std::max(0.5, centre * 0x1p-50);
  for (const double side : {-1.0, 1.0}) {
    const double last = side < 0 ? -0.5 : end;
    for (double near = centre; near != last;) {
      const double far =
          std::clamp(centre + distance_ratio * (near - centre) + side * least_step, -0.5, end);
      const double level = level_at(near);
      const double run = std::abs(far - near) / std::max(level_at(far) - level, 1e-12);
      valleys_.push_back({std::min(near, far), std::max(near, far),
                          domain.strata[stratum_at((near + far) / 2)].prior, level, near, near, run,
                          run});
      near = far;
    }
  }
}

double Forecast::Valley::at(double edges) const {
  return bottom + std::max({0.0, (left - edges) / left_run, (edges - right) / right_run});
}

double Forecast::Valley::weight(double low, double high, double rate, double base) const {
  const auto straight = [&](double from, double to) {
    from = std::max({from, low, first});
    to = std::min({to, high, end});
    if (from >= to) return 0.0;
    const double drop = rate * std::abs(at(from) - at(to));
    const double peak = std::exp(-rate * std::max(0.0, std::min(at(from), at(to)) - base));
    return (to - from) * peak * (drop > 1e-12 ? -std::expm1(-drop) / drop : 1);
  };
  return prior * (straight(first, left) + straight(left, right) + straight(right, end));
}

double Forecast::rate() const { return std::min(epsilon_ / (2 * (1 + tight_.slack)), 1e6); }

double Forecast::level_of(double score) const {
  return (1 + tight_.slack) * tight_.rough_level(score);
}

double Forecast::least_score() const {
  return least_spectral_score_.value_or(tight_.rough_score(lowest_bottom() / (1 + tight_.slack)));
}

double Forecast::lowest_bottom() const {
  double base = HUGE_VAL;
  for (const Valley& valley : valleys_) {
    base = std::min(base, valley.at(std::clamp(valley.left, valley.first, valley.end)));
  }
  return base;
}

double Forecast::median_parameter() const {
  const double base = lowest_bottom();
  std::vector<double> weights;
  for (const Valley& valley : valleys_)
    weights.push_back(valley.weight(-1, HUGE_VAL, rate(), base));
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  return parameters_[static_cast<std::size_t>(
      std::ranges::lower_bound(weights, weights.back() / 2) - weights.begin())];
}

double Forecast::share_within(double error, double rate) const {
  const double base = lowest_bottom();
  double total = 0;
  for (const Valley& valley : valleys_) total += valley.weight(-1, HUGE_VAL, rate, base);
  // The noise is averaged over by its quantiles.
  const int points = kept_noise_ > 0 ? 32 : 1;
  double within = 0;
  for (int point = 0; point < points; ++point) {
    const double centre =
        edges_ + kept_noise_ * quantile(boost::math::normal(), (point + 0.5) / points);
    for (const Valley& valley : valleys_) {
      within += valley.weight(centre - error, centre + error, rate, base);
    }
  }
  return within / (points * total);
}

double Forecast::error() const {
  double low = 1e-3;
  double high = 2 * valleys_.back().end + 10 * kept_noise_;
  while (high > 1.0001 * low) {
    const double middle = std::sqrt(low * high);
    (share_within(middle, rate()) < confidence_ ? low : high) = middle;
  }
  return high;
}

}  // namespace nodeveil
