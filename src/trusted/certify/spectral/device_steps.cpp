#include "trusted/certify/spectral/device_steps.hpp"

#include <algorithm>
#include <utility>

namespace nodeveil {
namespace {

constexpr std::size_t lanes = StepArrays::lanes;
static_assert(sizeof(Lanes) == lanes * sizeof(double));

// The host waits for the lengths after so many steps, to end a failing test early.
constexpr std::uint64_t steps_between_looks = 32;

/// Whether the device's `next` and `longest` agree with the host's own step.
bool matches_the_host(const ScaledOperator& matrix, const Recurrence& recurrence,
                      std::uint64_t step, VectorBlock previous, const VectorBlock& source,
                      const VectorBlock& next, const Lanes& longest) {
  const Lanes lengths = recurrence.take(matrix, step, source, previous);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    double squared = 0;
    for (std::size_t node = 0; node < next.size(); ++node)
      squared += std::pow(next[node][lane] - previous[node][lane], 2);
    // Each of the two is within one step's rounding of the exact vector.
    if (!(std::sqrt(squared) <= 2 * recurrence.step_rounding &&
          lengths[lane] <= 1.001 * longest[lane]))
      return false;
  }
  return true;
}

}  // namespace

std::size_t room_for_steps(std::size_t order, std::size_t entries, std::size_t rank) {
  const StepArrays sizes{order, rank, ScaledOperator::run_length(order)};
  return rank + order * (rank + 1 + 3 * lanes) + entries + (sizes.runs() + 1) * sizes.width();
}

bool stays_short_on(StepDevice& device, const ScaledOperator& matrix, const Recurrence& recurrence,
                    const VectorBlock& start, TestBudget budget) {
  const ScaledOperator::Parts& parts = matrix.parts();
  const std::size_t order = matrix.order();
  auto [starts, neighbours, room] =
      device.memory(room_for_steps(order, parts.joined.size(), parts.rank));
  const auto place = [&device, &room = room](std::size_t size, const void* values = nullptr) {
    if (values != nullptr) device.upload(values, room, size);
    return std::exchange(room, room + size);
  };
  double* source = place(order * lanes, start.data());
  double* previous = place(order * lanes);
  double* next = place(order * lanes);
  StepArrays arrays{order, parts.rank, parts.run, parts.density, starts, neighbours};
  arrays.signs = place(parts.rank, parts.signs.data());
  arrays.rows = place(parts.rows.size(), parts.rows.data());
  arrays.joined = place(parts.joined.size(), parts.joined.data());
  arrays.own = place(order, parts.own.data());
  arrays.run_sums = place(arrays.runs() * arrays.width());
  arrays.totals = place(arrays.width(), VectorBlock(parts.rank + 1).data());
  const auto fetch = [&](const double* values, std::size_t count) {
    VectorBlock found(count);
    device.download(values, found.data(), count * lanes);
    return found;
  };

  const std::uint64_t last = recurrence.steps;
  const std::uint64_t one = budget.random.below(last).get_ui();
  const std::uint64_t other =
      one + 1 + budget.random.below(std::max<std::uint64_t>(last - 1, 1)).get_ui();
  for (std::uint64_t step = 0; step <= last; ++step) {
    const double twice = Recurrence::factor_at(step);
    device.run(SumRuns{arrays, source}, arrays.runs() * arrays.width());
    device.run(AddRuns{arrays}, arrays.width());
    device.run(StepRows{arrays, twice * recurrence.scale, twice * recurrence.shift,
                        step > 0 ? previous : nullptr, source, next},
               order * lanes);
    const bool is_checked =
        step == 0 || step == last || step == 1 + one || step == 1 + other % last;
    if (is_checked || step % steps_between_looks == 0) {
      const Lanes longest = fetch(arrays.totals + parts.rank * lanes, 1).front();
      if (!recurrence.is_short(longest)) {
        if (step == 0) device.report_mismatch();  // The start is always short.
        return false;
      }
      if (is_checked &&
          !matches_the_host(matrix, recurrence, step,
                            step > 0 ? fetch(previous, order) : VectorBlock(order),
                            step > 0 ? fetch(source, order) : start, fetch(next, order), longest))
        device.report_mismatch();
    }
    previous = std::exchange(source, std::exchange(next, previous));
    if (budget.on_step) budget.on_step();
  }
  return true;
}

}  // namespace nodeveil
