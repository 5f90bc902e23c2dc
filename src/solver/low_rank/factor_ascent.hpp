#pragma once

#include "solver/low_rank/factor_device.hpp"

namespace nodeveil {

/// The arrays of an ascent on a Burer-Monteiro factor, as kernels/elementwise/ascent.hpp defines
/// it. The caller fills in the weights, the linear part and the first rows.
class FactorAscent {
 public:
  FactorAscent(FactorDevice& device, std::uint32_t rank, AscentSteps steps);

  [[nodiscard]] AscentView& view() { return view_; }
  [[nodiscard]] const AscentView& view() const { return view_; }
  [[nodiscard]] float* linear() const { return linear_.get(); }

  /// Forgets the last move, after the rows or the problem have changed. The dampings stay.
  void restart();
  /// Waits, and returns the objective before the last sweep. In blocks, that is only rough.
  double ascend(std::uint64_t sweeps);

 private:
  FactorDevice& device_;
  Array<float> weights_;
  Array<float> linear_;
  Array<float> rows_;
  Array<float> previous_;
  Array<float> dampings_;
  Array<float> multipliers_;
  Buffer value_;
  Array<float> scales_;
  AscentView view_;
};

}  // namespace nodeveil
