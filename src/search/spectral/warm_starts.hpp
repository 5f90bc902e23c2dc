#pragma once

#include <cmath>
#include <deque>
#include <utility>

#include "trusted/certify/spectral/spectral_certificate.hpp"

namespace nodeveil {

/// A solver's states at the last few candidates of the spectral program, to start others from.
template <class State>
class WarmStarts {
 public:
  WarmStarts(std::size_t kept, double reach) : kept_(kept), reach_(reach) {}

  void add(SpectralQuery query, State state) {
    if (starts_.size() == kept_) starts_.pop_front();
    starts_.emplace_back(query, std::move(state));
  }

  void clear() { starts_.clear(); }

  /// The nearest candidate's, if the scores can differ by at most the reach.
  [[nodiscard]] const State* near(SpectralQuery query) const {
    const State* nearest = nullptr;
    double distance = reach_;
    for (const auto& [solved, state] : starts_) {
      const double apart = std::abs(solved.edges - query.edges) / query.tolerance;
      if (apart > distance) continue;
      distance = apart;
      nearest = &state;
    }
    return nearest;
  }

 private:
  std::size_t kept_;
  double reach_;
  std::deque<std::pair<SpectralQuery, State>> starts_;
};

}  // namespace nodeveil
