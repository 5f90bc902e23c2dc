#include "solver/low_rank/factor_ascent.hpp"

namespace nodeveil {

FactorAscent::FactorAscent(FactorDevice& device, std::uint32_t rank, AscentSteps steps)
    : device_(device),
      weights_(device.backend->allocate<float>(device.graph->neighbours.size())),
      linear_(device.backend->allocate<float>(device.order())),
      rows_(device.backend->allocate<float>(device.order() * rank)),
      previous_(device.backend->allocate<float>(device.order() * rank)),
      dampings_(device.backend->allocate<float>(device.order())),
      multipliers_(device.backend->allocate<float>(device.order())),
      value_(device.backend->allocate(1)),
      scales_(device.backend->allocate<float>(device.order())),
      view_{{device.order(), rank, weights_.get()},
            steps,
            linear_.get(),
            rows_.get(),
            previous_.get(),
            dampings_.get(),
            multipliers_.get(),
            value_.get(),
            scales_.get()} {
  device.kernels->reserve(rank, 0);
}

void FactorAscent::restart() {
  const std::size_t size = device_.order() * view_.matrix.rank;
  device_.backend->run(CopyRows{{view_.rows, 1}, 1, view_.previous, 1}, size);
}

double FactorAscent::ascend(std::uint64_t sweeps) {
  device_.kernels->ascend(view_, sweeps);
  double value = 0;
  device_.backend->download(view_.value, {&value, 1});
  device_.count_passes(sweeps);
  return value;
}

}  // namespace nodeveil
