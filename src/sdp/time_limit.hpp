#pragma once

#include "device/devices.hpp"
#include "sdp/sdp_data.hpp"

namespace nodeveil {

/// In seconds. None of this work can be interrupted, so under a time limit it is forecast.
struct Costs {
  double projection = 0;
  double inversion = 0;  ///< For each unit of `GramMethod::work`.
  double set_up = 0;     ///< With all else that passes over the rows, to the end.
};

Costs forecast_costs(const SdpData& data, Devices& devices);

/// For when there is no time for a step.
Solution zero_point(const SdpData& data);

}  // namespace nodeveil
