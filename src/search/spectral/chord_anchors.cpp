#include "search/spectral/chord_anchors.hpp"

#include <algorithm>

namespace nodeveil {

SpectralQuery ChordAnchors::query_at(double edges) const {
  const double count =
      std::floor(std::clamp(edges, 0.0, static_cast<double>(domain_.strata.back().last)));
  return {domain_.parameters[domain_.stratum_of(static_cast<std::uint64_t>(count))], count};
}

std::vector<SpectralQuery> ChordAnchors::around(const SpectralGame& game, double slack,
                                                double ceiling) const {
  const SpectralQuery centre = game.query();
  const auto nodes = static_cast<double>(game.nodes());
  const Stratum own = domain_.strata[domain_.stratum_of(static_cast<std::uint64_t>(centre.edges))];
  // Carrying assumes the least overlap that so much removal allows. This is the slope that it
  // loses.
  const double lost_slope = std::min(1.0, 6 * game.value() / nodes) / centre.tolerance;
  std::vector<SpectralQuery> anchors;
  for (const double side : {-1.0, 1.0}) {
    // Far enough to meet the chords of the nearest candidate, or else as far as the score is high.
    double reach = 2 * game.value() * centre.tolerance;
    for (const double other : evaluated_) {
      if (side * (other - centre.edges) > 0)
        reach = std::min(reach, 0.7 * std::abs(other - centre.edges));
    }
    // A chord across a step in the tolerance loses the step, so a short one stays in its band.
    const double to_edge =
        std::abs(static_cast<double>(side < 0 ? own.first : own.last) - centre.edges);
    if (reach < static_cast<double>(own.last - own.first)) reach = std::min(reach, to_edge);
    const SpectralQuery middle = query_at(centre.edges + side * reach / 2);
    const SpectralQuery end = query_at(centre.edges + side * reach);
    if (lost_slope * std::abs(end.edges - centre.edges) > 8 * slack &&
        certifier_.floor(middle.tolerance, middle.edges, middle.edges).value() < ceiling) {
      anchors.push_back(end);
    }
  }
  return anchors;
}

}  // namespace nodeveil
