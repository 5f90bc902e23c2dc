#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "trusted/certify/proved.hpp"

namespace nodeveil {

/// The counts `first` to `last`, each with the weight `prior`. Strata must be public.
struct Stratum {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  double prior = 1;
};

struct Candidate {
  std::size_t stratum = 0;
  std::uint64_t count = 0;
};

/// For each candidate of a batch that is still undecided, about where its threshold lies. The
/// sampler's proof holds however a search uses this.
using Thresholds = std::vector<std::optional<double>>;

/// All that the sampler sees of the data: certified bounds on a score of sensitivity 1.
class Scorer {
 public:
  virtual ~Scorer() = default;

  /// A lower bound on the score at every count from `first` to `last` of a stratum.
  [[nodiscard]] virtual ProvedLower floor(std::size_t stratum, std::uint64_t first,
                                          std::uint64_t last) const = 0;

  /// How many proposals to draw for the next batch: at least 1.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;
  virtual void open(const std::vector<Candidate>& batch) = 0;
  /// Bounds on the score of one candidate of the batch.
  [[nodiscard]] virtual ProvedBracket bracket(std::size_t index) const = 0;
  /// Works on the candidates that have a threshold. Repeated calls must close their brackets.
  virtual void narrow(const Thresholds& thresholds) = 0;
  /// Ends the batch, and raises `floor` with its certificates.
  virtual void close() = 0;
};

}  // namespace nodeveil
