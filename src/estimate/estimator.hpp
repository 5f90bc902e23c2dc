#pragma once

#include <memory>

#include "estimate/ladders.hpp"
#include "graph/adjacency.hpp"
#include "nodeveil/estimate.hpp"
#include "privacy/sampler.hpp"
#include "score/batch_runner.hpp"

namespace nodeveil {

/// Puts one model's ladder and program before the sampler.
class Estimator final : public Scorer {
 public:
  Estimator(Backend& backend, const Adjacency& graph, Model model, double epsilon,
            const Execution& execution);

  /// Each call costs epsilon. Later calls have the same guarantee, and reuse the certificates.
  Candidate draw(RandomBits& random);

  [[nodiscard]] const Ladder& ladder() const { return ladder_; }
  [[nodiscard]] const SamplerSettings& settings() const { return settings_; }
  [[nodiscard]] const Progress& progress() const { return runner_.progress(); }

  [[nodiscard]] double floor(std::size_t rung, std::uint64_t first,
                             std::uint64_t last) const override;
  void open(const std::vector<Candidate>& batch) override;
  [[nodiscard]] Bracket bracket(std::size_t index) const override;
  void narrow(const std::vector<bool>& marked) override { runner_.narrow(marked); }
  void close() override;

 private:
  void survey(const Adjacency& graph);

  Ladder ladder_;
  SamplerSettings settings_;
  std::unique_ptr<Program> program_;
  BatchRunner runner_;
  bool costly_starts_;
  double lowest_upper_;
};

}  // namespace nodeveil
