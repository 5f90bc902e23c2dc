#pragma once

#include "trusted/sample/tightness.hpp"

namespace nodeveil {

/// All of these must be public. A candidate has the weight prior exp(-rate level(score)).
struct SamplerSettings {
  double epsilon = 0;
  double share = 1;  ///< The part of epsilon that this draw spends.
  Tightness tight = {};
  bool trusts_devices = false;  ///< Whether a GPU may run the certificates' tests.

  /// share epsilon / 2, exactly.
  [[nodiscard]] mpq_class rate() const { return mpq_class(share) * mpq_class(epsilon) / 2; }
};

}  // namespace nodeveil
