#pragma once

#include <cstdint>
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
  Reserved reserved = {};
};

struct SpectralScoreOptions {
  double tolerance = 0;
  std::vector<double> degrees;  ///< The candidate average degrees.
  double gap = 0.05;            ///< The widest bracket to accept.
  Reserved reserved = {};
};

enum class PaperSystem { c, d, e };

/// The paper's own sum-of-squares score, for tiny graphs. Its lower bounds are proved. An upper
/// bound is a budget at which the constraints were met to within 0.001.
struct LiteralScoreOptions {
  PaperSystem system = PaperSystem::d;
  std::uint64_t level = 4;
  double sigma = 0;
  double coarse_degree = 0;  ///< For systems D and E.
  double delta = 0;          ///< For system E.
  std::vector<double> degrees;
  double gap = 0.05;
  Reserved reserved = {};
};

/// Each throws `InputError` for a value out of range. None reads data.
NODEVEIL_API void validate(const CapScoreOptions& options);
NODEVEIL_API void validate(const SpectralScoreOptions& options);
NODEVEIL_API void validate(const LiteralScoreOptions& options);

/// Each returns one bracket a candidate, in the order asked. Not private.
NODEVEIL_API std::vector<Bracket> score(const Graph& graph, const CapScoreOptions& options,
                                        const Execution& execution = {});
NODEVEIL_API std::vector<Bracket> score(const Graph& graph, const SpectralScoreOptions& options,
                                        const Execution& execution = {});
NODEVEIL_API std::vector<Bracket> score(const Graph& graph, const LiteralScoreOptions& options,
                                        const Execution& execution = {});

}  // namespace nodeveil
