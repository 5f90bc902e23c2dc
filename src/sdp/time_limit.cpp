#include "sdp/time_limit.hpp"

#include <random>

#include "sdp/conic_form.hpp"
#include "sdp/deadline.hpp"

namespace nodeveil {

/// Times one small eigendecomposition, and scales it by the cube of each order.
Costs forecast_costs(const SdpData& data, Devices& devices) {
  double cubes = 0;
  auto rows = static_cast<double>(data.entries.size());
  for (const SdpBlock block : data.blocks) {
    cubes += block.diagonal ? 0 : std::pow(block.order, 3);
    rows += block.diagonal ? block.order : std::pow(block.order, 2) / 2;
  }
  const double gram = std::pow(std::min(static_cast<double>(data.cost.size()), 4000.0), 3);
  if (cubes + gram < 1e8 && rows < 1e5) return {};
  constexpr std::size_t order = 400;
  devices.need_blas();
  std::vector<double> point(packed_size(order));
  std::vector<double> projected(point.size());
  std::ranges::generate(point, [random = std::minstd_rand(1)]() mutable {
    return static_cast<double>(random() % 2001) - 1000;
  });
  const auto projector = devices.cpu()->projector({0, {}, {}, 0, {{order, Side::either}}});
  const Deadline watch(std::nullopt);
  projector->project(point.data(), projected.data(), Accuracy::exact);
  const double rate = watch.elapsed() / std::pow(order, 3);
  // A pass over a row takes about as long as so many units of that cube.
  return {rate * (cubes + 100 * rows), rate / 4, rate * 1000 * rows};
}

Solution zero_point(const SdpData& data) {
  Solution solution{.variables = std::vector<double>(data.cost.size()), .blocks = {}};
  double largest = 0;
  for (const SdpEntry& entry : data.entries) {
    if (entry.matrix != 0 || std::isinf(entry.value)) continue;
    solution.primal_residual += entry.value * entry.value * (entry.row == entry.column ? 1 : 2);
    largest = std::max(largest, std::abs(entry.value));
  }
  solution.primal_residual = std::sqrt(solution.primal_residual) / (1 + largest);
  const Vector cost = as_vector(data.cost);
  solution.dual_residual = cost.norm() / (1 + cost.lpNorm<Eigen::Infinity>());
  for (const SdpBlock block : data.blocks) {
    // Even filling a large block with zeros would overrun the limit.
    const std::size_t size =
        block.diagonal ? block.order
                       : (block.order <= 4000 ? std::size_t{block.order} * block.order : 0);
    solution.blocks.push_back(
        {block.order, block.diagonal, std::vector<double>(size), std::vector<double>(size)});
  }
  return solution;
}

}  // namespace nodeveil
