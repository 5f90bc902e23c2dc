#pragma once

#include <vector>

#include "nodeveil/execution.hpp"
#include "nodeveil/graph.hpp"

namespace nodeveil {

/// Certified bounds on a score. Not private.
struct Bracket {
  double lower = 0;
  double upper = 0;
};

struct CapScoreOptions {
  double cap = 0;
  double discount = 0;
  std::vector<double> edges;  ///< The candidate edge counts.
  double gap = 0.05;          ///< The widest bracket to accept.
};

struct SpectralScoreOptions {
  double tolerance = 0;
  std::vector<double> degrees;  ///< The candidate average degrees.
  double gap = 0.05;            ///< The widest bracket to accept.
};

/// Each throws `InputError` for a value out of range. Neither reads data.
NODEVEIL_API void validate(const CapScoreOptions& options);
NODEVEIL_API void validate(const SpectralScoreOptions& options);

/// Each returns one bracket a candidate, in the order asked. Not private.
NODEVEIL_API std::vector<Bracket> score(const Graph& graph, const CapScoreOptions& options,
                                        const Execution& execution = {});
NODEVEIL_API std::vector<Bracket> score(const Graph& graph, const SpectralScoreOptions& options,
                                        const Execution& execution = {});

}  // namespace nodeveil
