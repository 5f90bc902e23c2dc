// Lower bounds reach the sampler on a grid. Without it, at a huge epsilon, ever smaller gains in a
// bound could go on rejecting the same candidate.

#include "trusted/release/estimator.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "trusted/sample/mixture.hpp"

namespace nodeveil {
namespace {

SamplerSettings with_slack_of(const Domain& domain, SamplerSettings settings) {
  settings.tight.relative_slack =
      domain.tightness(settings.share * settings.epsilon).relative_slack;
  return settings;
}

}  // namespace

Estimator::Estimator(Searches& searches, const Adjacency& graph, Domain domain,
                     SamplerSettings settings, RandomBits& random, std::optional<FitCheck> fit)
    : domain_(std::move(domain)), settings_(with_slack_of(domain_, settings)), fit_(fit) {
  if (domain_.shape) {
    search_caps(searches, std::make_shared<KnownGraph>(graph));
  } else {
    auto certifier = std::make_unique<SpectralCertifier>(
        graph, log_allowed_error(domain_.strata, settings, fit ? fit->top_level + 1 : 1),
        random.branch(), settings.trusts_devices);
    search_ = searches.for_spectrum(*certifier, domain_, settings_, fit_);
    certifier_ = std::move(certifier);
  }
}

Estimator::Estimator(Searches& searches, std::shared_ptr<KnownGraph> graph, Domain domain,
                     SamplerSettings settings)
    : domain_(std::move(domain)), settings_(with_slack_of(domain_, settings)) {
  search_caps(searches, std::move(graph));
}

void Estimator::search_caps(Searches& searches, std::shared_ptr<KnownGraph> graph) {
  if (!domain_.shape) throw std::logic_error("the spectral score needs the whole graph");
  auto certifier = std::make_unique<CapCertifier>(std::move(graph), *domain_.shape);
  search_ = searches.for_cap(*certifier);
  certifier_ = std::move(certifier);
}

Candidate Estimator::draw(RandomBits& random) {
  share_bounds();
  if (const auto uniform = domain_.shape ? std::nullopt : rarely_uniform(domain_.strata, random)) {
    if (fit_) fit_level_ = random.below(fit_->top_level + 1).get_ui();
    return *uniform;
  }
  const Accepted accepted = sample(domain_.strata, *this, settings_, random);
  if (fit_) check_fit(*fit_, accepted.index, random);
  return accepted.candidate;
}

void Estimator::check_fit(const FitCheck& fit, std::size_t index, RandomBits& random) {
  const Certificate& certificate = *certificates_[index];
  while (!fit.tight.holds(certificate.bracket())) search_->tighten(index, fit.tight);
  fit_level_ = fit.noisy_level(certificate.bracket().lower, random);
}

ProvedLower Estimator::floor(std::size_t stratum, std::uint64_t first, std::uint64_t last) const {
  return certifier_
      ->floor(domain_.parameters[stratum], static_cast<double>(first), static_cast<double>(last))
      .on_grid();
}

std::size_t Estimator::batch_size() const {
  return std::clamp<std::size_t>(search_->batch_size(), 1, 256);
}

void Estimator::open(const std::vector<Candidate>& batch) {
  batch_ = batch;
  certificates_.clear();
  for (const Candidate candidate : batch) {
    certificates_.push_back(certifier_->start(
        {domain_.parameters[candidate.stratum], static_cast<double>(candidate.count)}));
  }
  search_->open(certificates_);
}

ProvedBracket Estimator::bracket(std::size_t index) const {
  const ProvedBracket proved = certificates_[index]->proved();
  return {proved.lower.on_grid(), proved.upper};
}

void Estimator::close() {
  search_->close();
  share_bounds();
}

void Estimator::share_bounds() {
  for (const auto& certificate : certificates_) certificate->share_bounds();
}

}  // namespace nodeveil
