#pragma once

#include <cmath>
#include <map>

#include "estimate/estimator.hpp"
#include "support.hpp"

namespace nodeveil::bench {

/// A ladder's scores on one graph, at counts that thin out away from the minimum and interpolated
/// between them. It gives the release's distribution at any epsilon and prior, with no sampling
/// noise.
class ScoreSurface {
 public:
  /// Scores more than `depth` above the least are left as lower bounds.
  ScoreSurface(const Graph& graph, const Ladder& ladder, double centre, double depth,
               const Execution& execution)
      : rungs_(ladder.rungs), knots_(rungs_.size()) {
    Devices devices(execution);
    const auto program = make_program(devices, Adjacency::of(graph), ladder);
    const auto settle_all = [&](double around) {
      for (const auto& [distance, candidate] : knots_around(ladder, around)) {
        if (!knots_[candidate.rung].contains(candidate.count))
          settle(devices, *program, ladder, candidate, depth);
      }
    };
    settle_all(centre);
    // An attack can move the minimum away from the centre.
    const bool banded = rungs_.back().first > 0;
    if (banded &&
        std::abs(static_cast<double>(best_.count) - centre) > 3 * ladder.parameters[best_.rung])
      settle_all(static_cast<double>(best_.count));
  }

  /// The error that this share of releases stay within. `ladder` gives the priors, and `shift` caps
  /// are added to each count.
  [[nodiscard]] double error(const Ladder& ladder, double epsilon, double truth, double share = 0.5,
                             double shift = 0) const {
    constexpr int steps = 16;
    const double rate = SamplerSettings{.epsilon = epsilon}.rate().get_d();
    std::vector<std::pair<double, double>> weights;
    double total = 0;
    for (std::size_t rung = 0; rung < knots_.size(); ++rung) {
      for (auto left = knots_[rung].begin(), right = std::next(left); right != knots_[rung].end();
           left = right++) {
        if (rate * (std::min(left->second, right->second) - least_) > 60) continue;
        const auto width = static_cast<double>(right->first - left->first);
        for (int step = 0; step < steps; ++step) {
          const double part = (step + 0.5) / steps;
          const double weight =
              ladder.rungs[rung].prior * width *
              std::exp(-rate * (std::lerp(left->second, right->second, part) - least_));
          const double edges =
              static_cast<double>(left->first) + part * width + shift * ladder.parameters[rung];
          weights.emplace_back(std::abs(edges - truth), weight);
          total += weight;
        }
      }
    }
    std::ranges::sort(weights);
    auto at = weights.begin();
    double below = at->second;
    while (below < share * total) below += (++at)->second;
    return at->first;
  }

 private:
  /// Nearest first, in units of the cap or the tolerance.
  static std::multimap<double, Candidate> knots_around(const Ladder& ladder, double centre) {
    std::multimap<double, Candidate> knots;
    for (std::size_t rung = ladder.rungs.size(); rung-- > 0;) {
      const auto first = static_cast<double>(ladder.rungs[rung].first);
      const auto last = static_cast<double>(ladder.rungs[rung].last);
      const double unit = ladder.parameters[rung];
      const auto add = [&](double count) {
        if (count >= first && count <= last)
          knots.emplace(std::abs(count - centre) / unit,
                        Candidate{rung, static_cast<std::uint64_t>(count)});
      };
      for (const double count : {first, last, centre}) add(count);
      double reach = unit / 2;
      while (reach < centre + last) {
        add(centre - reach);
        add(centre + reach);
        reach = 1.4 * reach + unit / 4;
      }
    }
    return knots;
  }

  void settle(Devices& devices, Program& program, const Ladder& ladder, Candidate candidate,
              double depth) {
    const Query query{ladder.parameters[candidate.rung], static_cast<double>(candidate.count)};
    double& score = knots_[candidate.rung][candidate.count] =
        program.floor(query.parameter, query.edges, query.edges);
    if (score > least_ + depth) return;
    BatchRunner runner(devices, program);
    runner.open({query});
    runner.narrow_while([&](Bracket found) {
      return found.lower < least_ + depth &&
             found.upper - found.lower > 0.1 + 0.06 * std::max(0.0, found.lower - least_);
    });
    const Bracket found = runner.bracket(0);
    runner.close();
    score = found.lower < least_ + depth ? (found.lower + found.upper) / 2 : found.lower;
    if (score < least_) best_ = candidate;
    least_ = std::min(least_, score);
  }

  std::vector<Rung> rungs_;
  std::vector<std::map<std::uint64_t, double>> knots_;
  double least_ = HUGE_VAL;
  Candidate best_;
};

/// Runs `work(index, execution)` for each index, side by side with one thread each.
template <class Work>
void for_each_case(std::size_t count, const Work& work) {
  Execution serial = execution();
  serial.threads = 1;
  Workers(execution().threads).for_each(count, [&](std::size_t index) { work(index, serial); });
}

}  // namespace nodeveil::bench
