#pragma once

#include <set>

#include "search/spectral/spectral_game.hpp"
#include "trusted/release/domains.hpp"

namespace nodeveil {

/// Where a large score carries poorly from one count to others, the same testers are certified on
/// each side too, and chords join the three. This chooses those counts.
class ChordAnchors {
 public:
  ChordAnchors(const Domain& domain, const Certifier& certifier)
      : domain_(domain), certifier_(certifier) {}

  void note_evaluated(double edges) { evaluated_.insert(edges); }
  /// `slack` is the loss that does no harm, and counts whose floor is above `ceiling` are of no
  /// interest.
  [[nodiscard]] std::vector<SpectralQuery> around(const SpectralGame& game, double slack,
                                                  double ceiling) const;

 private:
  [[nodiscard]] SpectralQuery query_at(double edges) const;

  const Domain& domain_;
  const Certifier& certifier_;
  std::set<double> evaluated_;
};

}  // namespace nodeveil
