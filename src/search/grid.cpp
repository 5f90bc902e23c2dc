#include "search/grid.hpp"

#include <map>

#include "search/batch_runner.hpp"

namespace nodeveil {
namespace {

using Known = std::map<double, Bracket>;

// Fewer leave wide runs to be halved one count at a time, and more waste cold starts.
constexpr std::size_t first_counts = 6;

void solve_in_batches(BatchRunner& runner, std::size_t solvers, double parameter,
                      const std::vector<double>& counts, double gap, Known& known) {
  for (std::size_t first = 0; first < counts.size(); first += solvers) {
    std::vector<Query> batch;
    for (std::size_t at = first; at < std::min(first + solvers, counts.size()); ++at) {
      batch.push_back({parameter, counts[at]});
    }
    runner.open(batch);
    runner.narrow_to(gap);
    for (std::size_t solver = 0; solver < batch.size(); ++solver) {
      known[batch[solver].edges] = runner.bracket(solver);
    }
    runner.close();
  }
}

/// An upper bound, from those of the nearest known counts on each side.
double bent_chord(const Known& known, double bend, double count) {
  const auto right = known.upper_bound(count);
  if (right == known.begin() || right == known.end() || !std::isfinite(bend)) return HUGE_VAL;
  const auto left = std::prev(right);
  const double width = right->first - left->first;
  const double share = (count - left->first) / width;
  const double highest = std::max(left->second.upper, right->second.upper);
  const double excess = bend * share * (1 - share) * width * highest;
  const double rounding = 0x1p-47 * (highest + excess);
  return (1 - share) * left->second.upper + share * right->second.upper + excess + rounding;
}

/// At most `wanted` of the counts, evenly spaced from the first to the last.
std::vector<double> spread_over(const std::vector<double>& counts, std::size_t wanted) {
  if (counts.size() <= wanted) return counts;
  std::vector<double> chosen(wanted);
  for (std::size_t at = 0; at < wanted; ++at) {
    chosen[at] = counts[at * (counts.size() - 1) / (wanted - 1)];
  }
  return chosen;
}

/// The middle one of each unbroken run of counts that are not known.
std::vector<double> middles_of_unknown(const std::vector<double>& counts, const Known& known) {
  std::vector<double> middles;
  std::size_t first = 0;
  for (std::size_t at = 0; at <= counts.size(); ++at) {
    if (at < counts.size() && !known.contains(counts[at])) continue;
    if (at > first) middles.push_back(counts[(first + at) / 2]);
    first = at + 1;
  }
  return middles;
}

}  // namespace

// Mix the two counts' removers Z and Z'. Against a tester W, the mix pays the chord of what they
// pay, and at most a (1 - a) w |<Z - Z', W>| / (tolerance n^2) more. With J all ones, J - Z has no
// negative entry and sums to at most 2 n sum x, and W's entries lie from -1/8 to 1. So <J - Z, W>
// lies in a range 2.25 n sum x wide, and a remover that pays at most u has sum x <= 2 u.
double spectral_bend(std::uint64_t nodes, double tolerance) {
  return 4.5 / (tolerance * static_cast<double>(nodes));
}

std::vector<Bracket> score_grid(Devices& devices, Program& program, double bend, double parameter,
                                const std::vector<double>& counts, double gap) {
  std::vector<double> rising = counts;
  std::ranges::sort(rising);
  rising.erase(std::unique(rising.begin(), rising.end()), rising.end());

  BatchRunner runner(devices, program);
  Known known;
  // Evenly spaced counts come first, and then the middle of each run that they leave open.
  std::vector<double> open = spread_over(rising, std::max(program.batch_size(), first_counts));
  while (!open.empty()) {
    // A narrower bracket leaves room for the chords that will hang from it.
    const bool last = known.size() + open.size() == rising.size();
    solve_in_batches(runner, program.batch_size(), parameter, open, last ? gap : 0.75 * gap, known);
    for (const double count : rising) {
      if (known.contains(count)) continue;
      const Bracket between{program.floor(parameter, count, count), bent_chord(known, bend, count)};
      if (between.upper - between.lower <= gap) known[count] = between;
    }
    open = middles_of_unknown(rising, known);
  }

  std::vector<Bracket> brackets;
  brackets.reserve(counts.size());
  for (const double count : counts) brackets.push_back(known.at(count));
  return brackets;
}

}  // namespace nodeveil
