#pragma once

#include "trusted/certify/cap/cap_certificate.hpp"
#include "trusted/certify/cap/flow_extension.hpp"
#include "trusted/certify/spectral/spectral_certificate.hpp"
#include "trusted/release/domains.hpp"
#include "trusted/release/fit_check.hpp"
#include "trusted/sample/sampler.hpp"

// All that a release sees of the solvers. They can reach it only by offering numbers to
// certificates, so they are trusted to finish and for nothing else.
namespace nodeveil {

class Search {
 public:
  virtual ~Search() = default;

  /// How many candidates it would like to take up together.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;
  virtual void open(const std::vector<std::shared_ptr<Certificate>>& batch) = 0;
  /// Works on the candidates that have a threshold.
  virtual void narrow(const Thresholds& thresholds) = 0;
  /// Works on one candidate, until in the end its bracket is tight.
  virtual void tighten(std::size_t index, Tightness tight) = 0;
  /// The whole batch was rejected. It may go on to prove more, so that the floor rises further.
  virtual void close() = 0;
};

/// The arguments outlive the search.
class Searches {
 public:
  virtual ~Searches() = default;

  virtual std::unique_ptr<Search> for_cap(CapCertifier& certifier) = 0;
  virtual std::unique_ptr<Search> for_spectrum(SpectralCertifier& certifier, const Domain& domain,
                                               const SamplerSettings& settings,
                                               const std::optional<FitCheck>& fit) = 0;
  virtual FlowAndCut largest_flow(const FlowNetwork& network) = 0;
};

}  // namespace nodeveil
