#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "nodeveil/score.hpp"

namespace nodeveil {

/// The counts `first` to `last`, each with the weight `prior`. Rungs must be public.
struct Rung {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  double prior = 1;
};

struct Candidate {
  std::size_t rung = 0;
  std::uint64_t count = 0;
};

/// All that the sampler sees of the data: certified bounds on a score of sensitivity 1.
class Scorer {
 public:
  virtual ~Scorer() = default;

  /// A finite lower bound on the score at every count from `first` to `last` of a rung.
  [[nodiscard]] virtual double floor(std::size_t rung, std::uint64_t first,
                                     std::uint64_t last) const = 0;

  /// How many proposals to draw for the next batch: at least 1.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;
  virtual void open(const std::vector<Candidate>& batch) = 0;
  /// Finite bounds on the score of one candidate of the batch.
  [[nodiscard]] virtual Bracket bracket(std::size_t index) const = 0;
  /// Works on the marked candidates. Repeated calls must close their brackets.
  virtual void narrow(const std::vector<bool>& marked) = 0;
  /// Ends the batch, and raises `floor` with its certificates.
  virtual void close() = 0;
};

}  // namespace nodeveil
