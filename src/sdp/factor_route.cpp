// With the rows f = (e + v) / 2 , <C, V V^T> is 4 (<C, F F^T> - (C 1) . f_0) plus a
// constant. So an ascent maximises it. At a maximum, the multipliers
// |(C V)_i| make diag(multipliers) - C positive semidefinite. Raised a little, they pass the
// Chebyshev test.

#include "sdp/factor_route.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "nodeveil/error.hpp"
#include "sdp/conic_form.hpp"
#include "sdp/unit_diagonal.hpp"
#include "solver/low_rank/factor_ascent.hpp"
#include "solver/low_rank/krylov.hpp"
#include "trusted/certify/spectral/chebyshev_test.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t least_order = 64;
// The sweeps are in single precision.
constexpr double finest_accuracy = 1e-6;
constexpr double false_pass_chance = 1e-9;
// Near the best for max-cut. It is halved whenever the value falls.
constexpr float first_over_relaxation = 0.85F;

struct OutOfTime {};

/// A lower rank reaches the value too, but its multipliers stay too far from feasible to prove it.
std::uint32_t first_rank(std::size_t order) {
  std::uint32_t rank = 2 * least_rank;
  for (const std::size_t step : {1500U, 15000U, 50000U}) rank *= order > step ? 2 : 1;
  return rank;
}

class FactorSolve {
 public:
  FactorSolve(const UnitDiagonal& problem, const SolveOptions& options, Devices& devices,
              const Deadline& deadline, std::vector<double>& rows)
      : problem_(problem),
        options_(options),
        devices_(devices),
        deadline_(deadline),
        order_(problem.lengths.size()),
        rows_(rows),
        fields_(order_),
        proved_(order_) {
    // By Gershgorin's theorem, these multipliers hold whatever the rows.
    for (Node node = 0; node < order_; ++node) {
      for (std::size_t at = problem.graph.starts()[node]; at < problem.graph.starts()[node + 1];
           ++at)
        proved_[node] += std::abs(problem.weights[at]);
    }
    const double bytes = 16 * std::pow(order_, 2);
    dense_ = added<AddedSolveOptions>(options.reserved).dense_blocks &&
             bytes < memory_limit() / 4 && deadline.allows(bytes / 1e8);
    reserve_ = dense_ ? bytes / 3e8 : 0;
    if (rows_.empty()) widen(first_rank(order_), 1);
  }

  /// Nothing if it stalled, and ADMM can take over.
  std::optional<Solution> run() {
    bool solved = false;
    try {
      while (!(solved = devices_.retrying([&] { return ascend(); })) && rank() < most_rank)
        widen(std::size_t{2} * rank(), 0.02);
      if (!solved && admm_fits(problem_.data)) return std::nullopt;
    } catch (const OutOfTime&) {
      solved = false;
    }
    if (dense_) devices_.need_blas();
    const SerialBlas serial_blas;
    Solution found = problem_.solution(proved_, rows_, dense_);
    found.iterations = sweeps_;
    if (std::max(found.gap, found.dual_residual) <= options_.accuracy)
      found.status = SolveStatus::optimal;
    return found;
  }

 private:
  [[nodiscard]] std::uint32_t rank() const {
    return static_cast<std::uint32_t>(rows_.size() / order_);
  }

  void check_time() const {
    devices_.poll();
    if (deadline_.left() < reserve_) throw OutOfTime();
  }

  void normalise() {
    const std::size_t width = rank();
    for (double* row = rows_.data(); row != rows_.data() + rows_.size(); row += width) {
      const double length = std::sqrt(std::inner_product(row, row + width, row, 0.0));
      for (std::size_t axis = 0; axis < width; ++axis)
        row[axis] = length > 0 ? row[axis] / length : (axis == 0 ? 1 : 0);
    }
  }

  /// Adds axes with random entries of this size.
  void widen(std::size_t width, double size) {
    const std::size_t before = rank();
    std::vector<double> wider(order_ * width);
    std::minstd_rand random(1);
    std::uniform_real_distribution<double> entry(-size, size);
    for (std::size_t at = 0; at < wider.size(); ++at)
      wider[at] = at % width < before ? rows_[at / width * before + at % width] : entry(random);
    rows_ = std::move(wider);
    normalise();
  }

  /// Sweeps at one rank, until the gap is proved or it stalls.
  bool ascend() {
    const std::size_t entries = problem_.weights.size();
    FactorDevice device(
        devices_.lease({entries + 40 * order_, 14 * entries + 40 * order_ * rank(), false, true}),
        sparse_graph(problem_.graph));

    Backend& backend = *device.backend;
    std::vector<float> rows(rows_.size());
    for (std::size_t at = 0; at < rows.size(); ++at)
      rows[at] = static_cast<float>((rows_[at] + (at % rank() == 0 ? 1 : 0)) / 2);
    std::vector<float> linear(order_);
    for (Node node = 0; node < order_; ++node) {
      const double* weights = problem_.weights.data() + problem_.graph.starts()[node];
      linear[node] =
          -static_cast<float>(std::accumulate(weights, weights + problem_.graph.degree(node), 0.0));
    }
    FactorAscent ascent(device, rank(),
                        {.in_blocks = true, .over_relaxation = first_over_relaxation});
    AscentView& view = ascent.view();
    backend.upload(std::vector<float>(problem_.weights.begin(), problem_.weights.end()),
                   view.matrix.weights);
    backend.upload(linear, ascent.linear());
    backend.upload(rows, view.rows);

    double best_excess = HUGE_VAL;
    std::uint64_t stall_at = 1000;
    // A sweep takes about a nanosecond for each of these, and the clock is read between runs of
    // them.
    const std::uint64_t run = 1 + 100000000 / ((entries + 10 * order_) * rank());
    for (std::uint64_t done = 0; done < stall_at;) {
      const double before = value_;
      const std::uint64_t sweeps = 10 + done / 3;
      for (std::uint64_t left = sweeps; left > 0 && deadline_.left() > reserve_;
           left -= std::min(left, run)) {
        ascent.ascend(std::min(left, run));
        sweeps_ += std::min(left, run);
        devices_.poll();
      }
      done += sweeps;
      backend.download(view.rows, rows);
      for (std::size_t at = 0; at < rows.size(); ++at)
        rows_[at] = 2.0 * rows[at] - (at % rank() == 0 ? 1 : 0);
      normalise();
      check_time();
      measure_fields();
      const double room = options_.accuracy *
                          (1 + 2 * std::abs(problem_.trace + problem_.unit * value_)) /
                          problem_.unit;
      const double gain = std::abs(value_ - before);
      if (done > sweeps && value_ < before - room / 100) view.steps.over_relaxation /= 2;
      if (const auto& progress = devices_.execution().progress)
        progress({1, sweeps_, options_.accuracy * gain / room});
      if (gain > room / 8 && done < stall_at) continue;
      // Under a time limit, a loose bound is worth having early.
      if (deadline_.is_set() && best_excess == HUGE_VAL && room < 0.003 * value_)
        prove(device, view.matrix, 0.01 * value_);
      // The gap is relative to both objectives together. Half of it keeps each within the accuracy.
      const double excess = prove(device, view.matrix, 0.48 * room);
      if (excess == 0) return true;
      if (gain < room / 500 && rank() < most_rank) break;
      if (excess < best_excess / 2) stall_at = 1000 + 4 * done;
      best_excess = std::min(excess < best_excess / 2 ? excess : best_excess, 1e300);
    }
    return false;
  }

  /// Each row's field along itself. Together they are <C, V V^T>.
  void measure_fields() {
    const std::size_t width = rank();
    devices_.host().for_each((order_ + 4095) / 4096, [&](std::size_t tile) {
      for (std::size_t node = tile * 4096; node < std::min(order_, (tile + 1) * 4096); ++node) {
        const Eigen::Map<const Vector> row(&rows_[node * width], static_cast<Eigen::Index>(width));
        fields_[node] = 0;
        for (std::size_t at = problem_.graph.starts()[node]; at < problem_.graph.starts()[node + 1];
             ++at)
          fields_[node] +=
              problem_.weights[at] * row.dot(Eigen::Map<const Vector>(
                                         &rows_[problem_.graph.entries()[at] * width], row.size()));
      }
    });
    value_ = std::accumulate(fields_.begin(), fields_.end(), 0.0);
  }

  /// Tries multipliers that add up to `room` more than the value. Returns 0 if they hold, and
  /// otherwise about how far the largest eigenvalue is from where it must be.
  double prove(FactorDevice& device, const SparsePlusLowRank& weights, double room) {
    std::vector<double> multipliers(order_);
    std::ranges::transform(fields_, multipliers.begin(),
                           [](double field) { return std::max(field, 0.0); });
    const double total = std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
    const double left = room - (total - value_);
    if (!(left > 0 && total > 0)) return 1;
    std::vector<double> scales(order_);
    for (std::size_t node = 0; node < order_; ++node) {
      multipliers[node] += left * (multipliers[node] / total + 1 / static_cast<double>(order_)) / 2;
      scales[node] = 1 / std::sqrt(multipliers[node]);
    }
    Krylov krylov(*device.backend, order_);
    device.backend->upload(scales, krylov.scales());
    const std::function<void()> on_pass = [this] { check_time(); };
    const auto product = [&](const double* vector, double* image) {
      device.kernels->multiply(weights, vector, image);
      check_time();
    };
    const auto claim =
        krylov.spectrum_below_one(product, sweeps_, SearchConstants().spectral_margin);
    // A claim that leaves the test a sliver of the room would take it longer than more sweeps do.
    if (!claim || 1 - claim->high < 0.1 * left / total)
      return std::max(krylov.largest() - 1, 0.0) + left / total;
    const ScaledOperator matrix(problem_.graph, problem_.weights, scales, devices_.host());
    if (!passes_chebyshev_test(matrix, *claim, {std::log(false_pass_chance), random_, on_pass}))
      return left / total;
    proved_ = multipliers;
    return 0;
  }

  const UnitDiagonal& problem_;
  const SolveOptions& options_;
  Devices& devices_;
  const Deadline& deadline_;
  std::size_t order_;
  std::vector<double>& rows_;
  std::vector<double> fields_;
  std::vector<double> proved_;
  double value_ = 0;
  bool dense_ = false;
  double reserve_ = 0;  // The seconds that the dense blocks will take.
  std::uint64_t sweeps_ = 0;
  RandomBits random_{0};
};

}  // namespace

std::optional<Solution> solve_by_factors(const SdpData& data, const SolveOptions& options,
                                         Devices& devices, const Deadline& deadline,
                                         std::vector<double>& warm) {
  if (data.cost.size() < least_order || (options.accuracy < finest_accuracy && admm_fits(data)))
    return std::nullopt;
  const std::optional<UnitDiagonal> problem = UnitDiagonal::of(data);
  if (!problem) return std::nullopt;
  const double needed = 40.0 * most_rank * static_cast<double>(data.cost.size());
  if (needed > memory_limit())
    throw Refusal(ErrorKind::machine, "this problem needs " +
                                          std::to_string(std::llround(needed / 1e9)) +
                                          " GB of memory, which is more than there is");
  return FactorSolve(*problem, options, devices, deadline, warm).run();
}

}  // namespace nodeveil
