#pragma once

#include <cmath>

#include "elementwise/portable.hpp"

namespace nodeveil {

/// How the spectral game plays blatant hubs: nodes so far above the expected degree that they are
/// removed. With a = excess degree / tolerance + 1/2, keeping one pays the remover 1 - p+ w+ a. So
/// all hubs of one degree rush in together once p+ falls under 1 / a, and free play swings wildly
/// there. Instead p+ has a floor just above that point, and the hubs are kept at the one small
/// level that balances the testers. At first their rows are dictated too. Each of these gives way
/// when it costs more than the wanted gap.
struct HeldHubs {
  double count = 0;
  double weight = 0;  ///< The sum of 2 a, which the lead gains for each unit of the level.
  double least_share = 0;
  double level = 0;
  double strain = 0;  ///< For how many sweeps dictating the rows has cost too much.
  bool dictated = false;

  /// w+ at a hub: twice what deters the remover. With more, the remover gains by tilting all hubs
  /// against all other nodes.
  NODEVEIL_PORTABLE static float threat(float share, float a) { return 2 / larger(share * a, 2); }

  /// After each sweep. Returns whether the level, and not the share, now balances the testers.
  NODEVEIL_PORTABLE bool follow(double lead, double share, double level_cost, double row_cost,
                                double aim) {
    if (weight == 0) return false;
    // The level's cost falls in step with the floor, and would reach 0 at the rush.
    if (level > 0 && level_cost > fmax(aim / 4, row_cost))
      least_share = fmax(least_share - 0.3 * level_cost / (level * weight), 0.8 * least_share);
    strain = row_cost > fmax(aim / 2, level_cost) ? strain + 1 : 0;
    if (dictated && strain > 20) {
      dictated = false;
      least_share = fmax(least_share, 0.7 * share);
    }
    if (level > 0 || share <= least_share)
      level = fmin(fmax(level - 0.5 * lead / weight, 0.0), 0.5);
    return level > 0;
  }
};

}  // namespace nodeveil
