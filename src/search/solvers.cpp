#include "search/solvers.hpp"

#include "nodeveil/error.hpp"
#include "search/cap/cap_program.hpp"
#include "search/cap/largest_flow.hpp"
#include "search/spectral/spectral_program.hpp"
#include "search/spectral/spectral_search.hpp"

namespace nodeveil {

void ProgramSearch::narrow(const Thresholds& thresholds) {
  std::vector<bool> marked;
  for (std::size_t index = 0; index < thresholds.size(); ++index) {
    marked.push_back(thresholds[index].has_value());
    runner_.evaluation(index).goal = goal_;
    runner_.evaluation(index).goal.threshold = thresholds[index];
  }
  runner_.narrow(marked);
}

void ProgramSearch::tighten(std::size_t index, Tightness tight) {
  std::vector<bool> marked(runner_.size());
  marked[index] = true;
  runner_.evaluation(index).goal = {.tight = tight};
  runner_.narrow(marked);
}

std::unique_ptr<Search> Solvers::for_cap(CapCertifier& certifier) {
  return std::make_unique<ProgramSearch>(devices_, make_cap_program(devices_, certifier));
}

std::unique_ptr<Search> Solvers::for_spectrum(SpectralCertifier& certifier, const Domain& domain,
                                              const SamplerSettings& settings,
                                              const std::optional<FitCheck>& fit) {
  return make_spectral_search(devices_, certifier, domain, settings, fit);
}

FlowAndCut Solvers::largest_flow(const FlowNetwork& network) {
  devices_.poll();
  return find_largest_flow(network);
}

// The seed is fixed so that a score repeats. The chance is for a graph that was made without it.
std::unique_ptr<SpectralCertifier> make_scoring_certifier(const Adjacency& graph) {
  return std::make_unique<SpectralCertifier>(graph, std::log(1e-15), RandomBits(0));
}

Scoring::Scoring(Devices& devices, std::shared_ptr<KnownGraph> graph, CapShape shape) {
  auto certifier = std::make_unique<CapCertifier>(std::move(graph), shape);
  program_ = make_cap_program(devices, *certifier);
  certifier_ = std::move(certifier);
}

Scoring::Scoring(Devices& devices, const Adjacency& graph, std::optional<CapShape> shape) {
  if (shape) {
    *this = Scoring(devices, std::make_shared<KnownGraph>(graph), *shape);
  } else {
    auto certifier = make_scoring_certifier(graph);
    program_ = make_spectral_program(devices, *certifier);
    certifier_ = std::move(certifier);
  }
}

}  // namespace nodeveil
