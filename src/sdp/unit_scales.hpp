#pragma once

#include "sdp/conic_form.hpp"

namespace nodeveil {

/// Multipliers that bring a problem's coefficients near 1.
struct UnitScales {
  Eigen::ArrayXd by_part;
  Eigen::ArrayXd by_column;
};

/// A start for equilibration. A part with no coefficients is scaled by its constant.
UnitScales unit_scales_of(const ConicForm& form);

}  // namespace nodeveil
