#pragma once

#include "trusted/release/search.hpp"

namespace nodeveil {

/// Puts a domain and its certified scores before the sampler.
class Estimator final : public Scorer {
 public:
  /// `random` is for the certificates' tests.
  Estimator(Searches& searches, const Adjacency& graph, Domain domain, SamplerSettings settings,
            RandomBits& random, std::optional<FitCheck> fit = std::nullopt);
  /// The domain must have a shape.
  Estimator(Searches& searches, std::shared_ptr<KnownGraph> graph, Domain domain,
            SamplerSettings settings);

  /// Each call spends again. Later calls have the same guarantee, and reuse the certificates.
  Candidate draw(RandomBits& random);
  /// What the check of fit published for the last draw.
  [[nodiscard]] std::uint64_t fit_level() const { return fit_level_; }

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const SamplerSettings& settings() const { return settings_; }
  [[nodiscard]] const Search& search() const { return *search_; }
  /// The candidates of the last batch.
  [[nodiscard]] const std::vector<Candidate>& batch() const { return batch_; }

  [[nodiscard]] ProvedLower floor(std::size_t stratum, std::uint64_t first,
                                  std::uint64_t last) const override;
  [[nodiscard]] std::size_t batch_size() const override;
  void open(const std::vector<Candidate>& batch) override;
  [[nodiscard]] ProvedBracket bracket(std::size_t index) const override;
  void narrow(const Thresholds& thresholds) override { search_->narrow(thresholds); }
  void close() override;

 private:
  void search_caps(Searches& searches, std::shared_ptr<KnownGraph> graph);
  void share_bounds();
  void check_fit(const FitCheck& fit, std::size_t index, RandomBits& random);

  Domain domain_;
  SamplerSettings settings_;
  std::optional<FitCheck> fit_;
  std::uint64_t fit_level_ = 0;
  std::unique_ptr<Certifier> certifier_;
  std::vector<std::shared_ptr<Certificate>> certificates_;
  std::unique_ptr<Search> search_;
  std::vector<Candidate> batch_;
};

}  // namespace nodeveil
