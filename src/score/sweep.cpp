#include "score/sweep.hpp"

#include <bit>
#include <map>

#include "score/batch_runner.hpp"

namespace nodeveil {
namespace {

using Known = std::map<double, Bracket>;

/// Cuts rising counts into a run for each lane, so that each starts warm from the one before it.
void solve_in_runs(BatchRunner& runner, std::size_t lanes, double parameter,
                   const std::vector<double>& counts, double gap, Known& known) {
  lanes = std::min(lanes, counts.size());
  std::vector<std::size_t> next(lanes);
  std::vector<Query> first;
  for (std::size_t lane = 0; lane < lanes; ++lane)
    first.push_back({parameter, counts[next[lane] = lane * counts.size() / lanes]});
  runner.open(first);
  for (std::vector<bool> working(lanes, true); true; runner.narrow(working)) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      while (working[lane] && runner.bracket(lane).upper - runner.bracket(lane).lower <= gap) {
        known[counts[next[lane]]] = runner.bracket(lane);
        working[lane] = ++next[lane] < (lane + 1) * counts.size() / lanes;
        if (working[lane]) runner.replace(lane, {parameter, counts[next[lane]]});
      }
    }
    if (std::ranges::count(working, true) == 0) break;
  }
  runner.close();
}

/// An upper bound, from those of the nearest known counts on each side.
double bent_chord(const Known& known, double bend, double count) {
  const auto right = known.upper_bound(count);
  if (right == known.begin() || right == known.end()) return HUGE_VAL;
  const auto left = std::prev(right);
  const double width = right->first - left->first;
  const double share = (count - left->first) / width;
  const double highest = std::max(left->second.upper, right->second.upper);
  const double excess = bend * share * (1 - share) * width * highest;
  const double rounding = 0x1p-47 * (highest + excess);
  return (1 - share) * left->second.upper + share * right->second.upper + excess + rounding;
}

}  // namespace

// Mix the two counts' removers Z and Z'. Against a tester W, the mix pays the chord of what they
// pay, and at most a (1 - a) w |<Z - Z', W>| / (tolerance n^2) more. With J all ones, J - Z has no
// negative entry and sums to at most 2 n sum x, and W's entries lie from -1/8 to 1. So <J - Z, W>
// lies in a range 2.25 n sum x wide, and a remover that pays at most u has sum x <= 2 u.
double spectral_bend(std::uint64_t nodes, double tolerance) {
  return 4.5 / (tolerance * static_cast<double>(nodes));
}

std::vector<Bracket> sweep(Devices& devices, Program& program, double bend, double parameter,
                           const std::vector<double>& counts, double gap) {
  std::vector<double> rising = counts;
  std::ranges::sort(rising);
  rising.erase(std::unique(rising.begin(), rising.end()), rising.end());

  BatchRunner runner(devices, program);
  Known known;
  // It is solved at ever closer counts, until chords and floors settle the rest.
  for (std::size_t stride = std::bit_ceil(rising.size() / program.batch_size()); stride > 0;
       stride /= 2) {
    std::vector<double> open;
    for (std::size_t at = 0; at < rising.size(); ++at) {
      const double count = rising[at];
      if (known.contains(count)) continue;
      const Bracket between{program.floor(parameter, count, count), bent_chord(known, bend, count)};
      if (between.upper - between.lower <= gap) {
        known[count] = between;
      } else if (at % stride == 0 || at + 1 == rising.size()) {
        open.push_back(count);
      }
    }
    solve_in_runs(runner, program.batch_size(), parameter, open, stride > 1 ? 0.75 * gap : gap,
                  known);
  }

  std::vector<Bracket> brackets;
  brackets.reserve(counts.size());
  for (const double count : counts) brackets.push_back(known.at(count));
  return brackets;
}

}  // namespace nodeveil
