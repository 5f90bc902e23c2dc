#include "trusted/release/calibration.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <cmath>
#include <sstream>

#include "trusted/release/decimal.hpp"

namespace nodeveil {
namespace {

constexpr CapShape forged_hubs{.discount = 0.9};
constexpr CapShape imputed_hubs{.discount = 0.99, .imputes = true};

// The check of fit must tell a fiftieth of the nodes from none, which takes less of a larger
// epsilon n. It gets 3, 2 or 1 sixteenths, so that what it leaves is an exact double.
constexpr double two_sixteenths_from = 15000;
constexpr double one_sixteenth_from = 70000;
// Its noise grows by the factor 1 + tau + gamma score. Every release needs its bracket, so that is
// wider than the draw's.
constexpr double fit_relative_slack = 1.0 / 25;
constexpr double least_fit_scales = 4;
constexpr double least_fit_slack = 0.25;
constexpr double nodes_a_fit_slack = 100000;

}  // namespace

Calibration::Calibration(std::uint64_t nodes, const EstimateOptions& options,
                         std::optional<double> multiple)
    : nodes_(nodes),
      options_(options),
      paper_(options.constants == Constants::paper),
      spread_(options.spread.value_or(1)),
      corruption_(options.corruption.value_or(0)),
      multiple_(multiple) {}

Domain Calibration::joint() const {
  if (options_.model == Model::any)
    return any_graph_domain(nodes_, cap_prior_power(nodes_, options_.epsilon));
  if (options_.model == Model::erdos_renyi) {
    return tolerance_bands(nodes_, [this](double edges) { return tolerance(edges); });
  }
  return with_slack_for_forgers(cap_bands(
      nodes_, [this](double edges) { return fine_cap(edges); }, fine_shape()));
}

Domain Calibration::coarse() const {
  return cap_bands(
      nodes_, [this](double edges) { return coarse_cap(edges); }, forged_hubs);
}

Domain Calibration::coarse_stratum(double edges) const {
  return cap_stratum(coarse_cap(edges), forged_hubs);
}

Domain Calibration::fine(double coarse_edges) const {
  if (options_.model == Model::inhomogeneous)
    return with_slack_for_forgers(cap_stratum(fine_cap(coarse_edges), fine_shape()));
  return {{{0, nodes_ * (nodes_ - 1) / 2, 1}}, {tolerance(coarse_edges)}, std::nullopt};
}

/// The paper's range: average degrees from 0 to the cap.
Domain Calibration::cap_stratum(double cap, CapShape shape) const {
  const std::uint64_t top = std::min(static_cast<std::uint64_t>(cap), nodes_ - 1);
  return {{{0, nodes_ * top / 2, 1}}, {cap}, shape};
}

// The cap program closes quickly on a graph of the model, so only a misfit needs a relative slack.
// This much lets the stated forgers raise the noise by an eighth at most.
Domain Calibration::with_slack_for_forgers(Domain domain) const {
  domain.most_relative_slack = 1 / std::max(4 * corruption_ * static_cast<double>(nodes_), 1.0);
  return domain;
}

FitCheck Calibration::fit_check(double stage_share) const {
  const double epsilon = at_most_its_decimal(options_.epsilon);
  const auto nodes = static_cast<double>(nodes_);
  const double sixteenths =
      epsilon * nodes < two_sixteenths_from ? 3 : (epsilon * nodes < one_sixteenth_from ? 2 : 1);
  Tightness tight{std::max(least_fit_slack, nodes / nodes_a_fit_slack),
                  fit_relative_slack * std::min(stage_share * epsilon, 1.0)};
  const double share = stage_share * sixteenths / 16;
  // Where the noise would drown the largest score, no narrower bracket is worth its time.
  if (share * epsilon * tight.rough_level(nodes / 2) < least_fit_scales) tight.slack = nodes;
  return {epsilon, share, tight, tight.whole_level(nodes).get_ui()};
}

CapShape Calibration::fine_shape() const { return paper_ ? forged_hubs : imputed_hubs; }

double Calibration::degree_of(double edges) const {
  return 2 * edges / static_cast<double>(nodes_);
}

double Calibration::whole_cap(double cap) const {
  return std::max(1.0, std::min(std::ceil(cap), static_cast<double>(nodes_ - 1)));
}

/// Sigma, for the coarse stage.
double Calibration::coarse_multiple() const {
  return std::min(2 * spread_ * (paper_ ? -std::log(corruption_) : 1), 1e30);
}

double Calibration::coarse_cap(double edges) const {
  // In a sparse graph, twice the average degree would trim many honest nodes.
  return std::max(whole_cap(coarse_multiple() * degree_of(edges)), paper_ ? 0 : honest_cap(edges));
}

double Calibration::fine_cap(double edges) const {
  return paper_ ? whole_cap(5 * coarse_multiple() * degree_of(edges)) : honest_cap(edges);
}

/// The degree that about one honest node exceeds, if all have the largest expected degree.
double Calibration::honest_cap(double edges) const {
  const auto nodes = static_cast<double>(nodes_);
  const double chance = spread_ * degree_of(edges) / nodes;
  if (chance <= 0 || chance >= 1) return whole_cap(chance * nodes);
  const boost::math::binomial degrees(nodes, chance);
  const double tail = std::min(0.01, 1 / nodes);
  // The largest whole number that is exceeded too often, by halving steps up from the mean.
  const double mean = chance * nodes;
  double exceeded = std::floor(mean) - 1;
  for (int power = std::ilogb(8 * std::sqrt(mean) + 16) + 1; power >= 0; --power) {
    const double next = exceeded + std::ldexp(1.0, power);
    if (next < nodes && cdf(complement(degrees, next)) > tail) exceeded = next;
  }
  return whole_cap(exceeded + 1);
}

// A tester gains by dropping a node whose degree is off by half the tolerance. About as many honest
// nodes may be so as the noise hides anyway. A forged node moves the count by about a tolerance, so
// the more there are, the lower it should be. `calibrate tolerance` compares multiples.
double Calibration::tolerance_multiple() const {
  if (multiple_) return *multiple_;
  const auto nodes = static_cast<double>(nodes_);
  const double hidden = std::clamp(60 / (options_.epsilon * nodes), 1 / nodes, 1.0);
  const double clean = std::max(3.0, 2 * std::sqrt(-2 * std::log(hidden)));
  if (corruption_ * nodes < 1) return clean;
  return std::min(clean, std::max(2.5, 1.9 - 0.3 * std::log(corruption_)));
}

double Calibration::tolerance(double edges) const {
  if (!paper_) return spectral_tolerance(nodes_, edges, tolerance_multiple());
  // (2 sigma + delta) sqrt(d), with sigma = 4 log n and delta = 4 C sqrt(log n). We take C = 1.
  const double log_nodes = std::max(1.0, std::log(static_cast<double>(nodes_)));
  return (8 * log_nodes + 4 * std::sqrt(log_nodes)) * std::sqrt(std::max(1.0, degree_of(edges)));
}

// The theorems leave their constants unnamed. The coarse stage's proof needs
// 2 sigma (gamma + gamma*) <= 0.1, where gamma* = 2 eta and gamma = gamma* + 10 log n / (rate n).
// Each of the two parts of that sum is held to the limit.
std::vector<std::string> Calibration::warnings() const {
  if (!paper_) return {};
  std::vector<std::string> found;
  const auto check = [&](const char* what, double value) {
    if (value <= 0.1) return;
    std::ostringstream text;
    text.precision(3);
    text << "outside the paper's accuracy theorems: " << what << " is " << value
         << ", and they need at most 0.1. Privacy still holds";
    found.push_back(text.str());
  };
  const auto nodes = static_cast<double>(nodes_);
  const double share = options_.algorithm == Algorithm::two_stage ? coarse_share() : 1;
  const double rate = share * options_.epsilon / 2;
  check("16 eta log(1/eta) R", 8 * corruption_ * coarse_multiple());
  check("40 log(1/eta) R log(n) / (n epsilon/2)",
        20 * coarse_multiple() * std::log(nodes) / (rate * nodes));
  return found;
}

}  // namespace nodeveil
