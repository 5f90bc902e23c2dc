#include "trusted/certify/spectral/spectral_certificate.hpp"

#include <stdexcept>

#include "trusted/certify/bounded_sum.hpp"

namespace nodeveil {
namespace {

double sign_of(std::size_t side) { return side == 0 ? 1 : -1; }

/// The j-th user of a chance gets a share of 1 / (j (j + 1)), and these add up to less than 1.
double next_share(double log_chance, double& users) {
  ++users;
  return log_chance - std::log(users * (users + 1));
}

}  // namespace

ProvedLower SpectralCertifier::floor(double tolerance, double first, double last) const {
  ProvedLower best;
  for (const TesterBound& bound : bounds_)
    best.raise(ProvedLower(bound.over(tolerance, first, last)));
  return best;
}

std::shared_ptr<Certificate> SpectralCertifier::start(Query query) {
  return std::make_shared<SpectralCertificate>(*this, query);
}

SpectralCertificate::SpectralCertificate(SpectralCertifier& certifier, Query query)
    : certifier_(certifier),
      query_{query.parameter, query.edges},
      log_chance_(next_share(certifier.log_chance_, certifier.started_)),
      random_(certifier.random_.branch()) {
  proved_.lower = certifier.floor(query.parameter, query.edges, query.edges);
  proved_.upper = ProvedUpper(static_cast<double>(nodes()) / 2);  // Removing every node.
}

void SpectralCertificate::run_tests_on(Threads threads, std::function<void()> on_step) {
  threads_ = threads;
  on_step_ = std::move(on_step);
}

double SpectralCertificate::bound(const ReplyProblem& problem, Hint hint, StepDevice* device) {
  if (const auto* dense = std::get_if<DenseHint>(&hint)) return dense_bound(problem, *dense);
  std::unique_lock lock(mutex_);
  const double log_chance = next_share(log_chance_, tests_);
  RandomBits random = random_.branch();
  lock.unlock();
  return sparse_bound(problem, std::get<SparseHint>(std::move(hint)), threads_,
                      {log_chance, random, on_step_, trusts_devices() ? device : nullptr});
}

void SpectralCertificate::offer_remover(Strategy remover) {
  by_side_ = {};
  remover_.emplace(std::move(remover), nodes());
}

void SpectralCertificate::offer_testers(std::array<Strategy, 2> testers, double first_share) {
  testers_.clear();
  // On this grid the two shares add up to exactly 1.
  const double share = std::round(confine(first_share, 0, 1) * 0x1p30) * 0x1p-30;
  mix_ = {.nodes = static_cast<double>(nodes()), .shares = {share, 1 - share}, .query = query_};
  for (std::size_t side = 0; side < 2; ++side)
    mix_.removed[side] = testers_.emplace_back(std::move(testers[side]), nodes()).most_removed();
}

void SpectralCertificate::withdraw_offers() {
  remover_.reset();
  testers_.clear();
}

// On one side, kappa + sum z is the largest <sign B o Z / tolerance, W> + z . w. The diagonal of B
// o Z is -density z, and it joins the linear part since diag W = w.
ReplyProblem SpectralCertificate::tester_reply(std::size_t side) const {
  if (!remover_) throw std::logic_error("no remover was offered");
  const double density = query_.density(static_cast<double>(nodes()));
  const double weight = sign_of(side) / query_.tolerance;
  ReplyProblem problem{certifier_.graph_,
                       density,
                       {{&*remover_, weight}},
                       std::vector<double>(nodes()),
                       1 + density / query_.tolerance};
  for (std::size_t node = 0; node < nodes(); ++node)
    problem.linear[node] = remover_->kept(node) * (1 - density * weight);
  return problem;
}

// So with this remover the score is at most (n - sum z) / 2 + kappa / 2, on the worse side.
double SpectralCertificate::check_tester_reply(std::size_t side, Hint hint, StepDevice* device) {
  const double earned = bound(tester_reply(side), std::move(hint), device);
  BoundedSum score;
  score.add(remover_.value().most_removed());
  score.add(earned / 2);
  score.add(-static_cast<double>(nodes()) / 2);
  const ProvedUpper bound(score.high());
  const std::scoped_lock lock(mutex_);
  by_side_.at(side).lower(bound);
  proved_.upper.lower(by_side_[0].value() > by_side_[1].value() ? by_side_[0] : by_side_[1]);
  return bound.value();
}

// Kappa is at least the mix's average earning. With W and w the mix's signed and plain averages,
// the score is at least n / 2 less the largest <-B o W / (2 tolerance), Z> + (1 - w / 2) . z.
ReplyProblem SpectralCertificate::remover_reply() const {
  if (testers_.size() != 2) throw std::logic_error("no testers were offered");
  const double density = query_.density(static_cast<double>(nodes()));
  ReplyProblem problem{certifier_.graph_,
                       density,
                       {},
                       std::vector<double>(nodes(), 1),
                       2 + density / query_.tolerance};
  for (std::size_t side = 0; side < 2; ++side) {
    const double share = mix_.shares[side];
    if (share == 0) continue;
    const double weight = -sign_of(side) * share / (2 * query_.tolerance);
    problem.terms.push_back({&testers_[side], weight});
    for (std::size_t node = 0; node < nodes(); ++node)
      problem.linear[node] -= testers_[side].kept(node) * (share / 2 + density * weight);
  }
  return problem;
}

double SpectralCertificate::check_remover_reply(Hint hint, StepDevice* device) {
  const double saved = bound(remover_reply(), std::move(hint), device);
  if (!std::isfinite(saved)) return -HUGE_VAL;
  BoundedSum score;
  score.add(static_cast<double>(nodes()) / 2);
  score.add(-saved);
  const std::scoped_lock lock(mutex_);
  mix_.value = score.low();
  proved_.lower.raise(ProvedLower(mix_.value));
  if (!best_mix_ || mix_.value >= best_mix_->value) best_mix_ = mix_;
  return score.low();
}

void SpectralCertificate::share_bounds() {
  if (best_mix_) certifier_.bounds_.push_back(*best_mix_);
  best_mix_.reset();
}

}  // namespace nodeveil
