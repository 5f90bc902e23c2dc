#pragma once

#include <memory>

#include "estimate/ladders.hpp"
#include "graph/adjacency.hpp"
#include "privacy/sampler.hpp"
#include "score/batch_runner.hpp"

namespace nodeveil {

/// The program that scores a ladder's candidates.
std::unique_ptr<Program> make_program(Devices& devices, const Adjacency& graph,
                                      const Ladder& ladder);

/// Puts a ladder and its program before the sampler.
class Estimator final : public Scorer {
 public:
  /// A draw spends `share` of `epsilon`.
  Estimator(Devices& devices, const Adjacency& graph, Ladder ladder, double epsilon,
            double share = 1)
      : Estimator(devices, graph, std::move(ladder), SamplerSettings{epsilon, share}) {}
  Estimator(Devices& devices, const Adjacency& graph, Ladder ladder, SamplerSettings settings);

  /// Each call spends again. Later calls have the same guarantee, and reuse the certificates.
  Candidate draw(RandomBits& random);
  /// x by node, in the best solution found at the candidate just drawn. Not private.
  [[nodiscard]] std::vector<double> removed_at(Candidate drawn) const;

  [[nodiscard]] const Ladder& ladder() const { return ladder_; }
  [[nodiscard]] const SamplerSettings& settings() const { return settings_; }
  [[nodiscard]] const Progress& progress() const { return runner_.progress(); }

  [[nodiscard]] double floor(std::size_t rung, std::uint64_t first,
                             std::uint64_t last) const override;
  [[nodiscard]] std::size_t batch_size() const override { return program_->batch_size(); }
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
  std::vector<Candidate> batch_;
  double lowest_upper_;
};

}  // namespace nodeveil
