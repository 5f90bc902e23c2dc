#pragma once

#include <mutex>
#include <optional>
#include <variant>

#include "trusted/certify/certificate.hpp"
#include "trusted/certify/spectral/sparse_bound.hpp"
#include "trusted/certify/spectral/tester_bound.hpp"

namespace nodeveil {

using Hint = std::variant<DenseHint, SparseHint>;

/// The spectral program. A query's parameter is the tolerance.
class SpectralCertifier final : public Certifier {
 public:
  /// The chance that any of its bounds is ever wrong is at most exp(`log_chance`).
  SpectralCertifier(const Adjacency& graph, double log_chance, RandomBits random,
                    bool trusts_devices = false)
      : graph_(graph), log_chance_(log_chance), random_(random), trusts_devices_(trusts_devices) {}

  [[nodiscard]] ProvedLower floor(double tolerance, double first, double last) const override;
  std::shared_ptr<Certificate> start(Query query) override;

  [[nodiscard]] const Adjacency& graph() const { return graph_; }

 private:
  friend SpectralCertificate;

  const Adjacency& graph_;
  double log_chance_;
  RandomBits random_;
  bool trusts_devices_;
  double started_ = 0;
  std::vector<TesterBound> bounds_;
};

/// A remover bounds the score from above once the best replies of both testers are bounded. A mix
/// of testers bounds it from below once the remover's best reply is. Side 0 tests for too many
/// edges.
class SpectralCertificate final : public Certificate {
 public:
  SpectralCertificate(SpectralCertifier& certifier, Query query);

  /// Sets how the tests run. `on_step` is told of each of their steps, and may throw.
  void run_tests_on(Threads threads, std::function<void()> on_step);

  void offer_remover(Strategy remover);
  void offer_testers(std::array<Strategy, 2> testers, double first_share);
  /// Frees the strategies. The bounds stay.
  void withdraw_offers();

  // The best replies to what was last offered.
  [[nodiscard]] ReplyProblem tester_reply(std::size_t side) const;
  [[nodiscard]] ReplyProblem remover_reply() const;

  // Each returns the bound on the score that it found, which may be infinite. Between offers,
  // threads may call them at once. A device is ignored unless the certifier trusts devices.
  double check_tester_reply(std::size_t side, Hint hint, StepDevice* device = nullptr);
  double check_remover_reply(Hint hint, StepDevice* device = nullptr);

  void share_bounds() override;

  [[nodiscard]] bool trusts_devices() const { return certifier_.trusts_devices_; }
  [[nodiscard]] SpectralQuery query() const { return query_; }

 private:
  [[nodiscard]] std::size_t nodes() const { return certifier_.graph_.nodes(); }
  double bound(const ReplyProblem& problem, Hint hint, StepDevice* device);

  SpectralCertifier& certifier_;
  SpectralQuery query_;
  double log_chance_;
  RandomBits random_;
  double tests_ = 0;
  Threads threads_{1};
  std::function<void()> on_step_;
  std::mutex mutex_;
  std::optional<MomentPair> remover_;
  std::array<ProvedUpper, 2> by_side_;  // Of that remover.
  std::vector<MomentPair> testers_;
  TesterBound mix_;  // Of those testers.
  std::optional<TesterBound> best_mix_;
};

}  // namespace nodeveil
