#pragma once

#include "search/batch_runner.hpp"
#include "trusted/release/search.hpp"

namespace nodeveil {

/// A program, as the search of a release.
class ProgramSearch : public Search {
 public:
  ProgramSearch(Devices& devices, std::unique_ptr<Program> program, Goal goal = {})
      : program_(std::move(program)), runner_(devices, *program_), goal_(goal) {}

  [[nodiscard]] std::size_t batch_size() const override { return program_->batch_size(); }
  void open(const std::vector<std::shared_ptr<Certificate>>& batch) override {
    runner_.open(batch);
  }
  void narrow(const Thresholds& thresholds) override;
  void tighten(std::size_t index, Tightness tight) override;
  void close() override { runner_.close(); }

  [[nodiscard]] const BatchRunner& runner() const { return runner_; }

 protected:
  std::unique_ptr<Program> program_;
  BatchRunner runner_;
  Goal goal_;  ///< Of every candidate, but for its threshold.
};

/// The searches that we ship. Each is a `ProgramSearch`.
class Solvers final : public Searches {
 public:
  explicit Solvers(Devices& devices) : devices_(devices) {}

  FlowAndCut largest_flow(const FlowNetwork& network) override;

  std::unique_ptr<Search> for_cap(CapCertifier& certifier) override;
  std::unique_ptr<Search> for_spectrum(SpectralCertifier& certifier, const Domain& domain,
                                       const SamplerSettings& settings,
                                       const std::optional<FitCheck>& fit) override;

 private:
  Devices& devices_;
};

std::unique_ptr<SpectralCertifier> make_scoring_certifier(const Adjacency& graph);

/// A certifier with its program, for scores that no release uses. With no shape it is spectral.
class Scoring {
 public:
  Scoring(Devices& devices, const Adjacency& graph, std::optional<CapShape> shape);
  Scoring(Devices& devices, std::shared_ptr<KnownGraph> graph, CapShape shape);

  [[nodiscard]] Program& program() const { return *program_; }

 private:
  std::unique_ptr<Certifier> certifier_;
  std::unique_ptr<Program> program_;
};

}  // namespace nodeveil
