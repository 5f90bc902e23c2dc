#pragma once

#include <cmath>
#include <map>

#include "search/solvers.hpp"
#include "support.hpp"
#include "trusted/release/estimator.hpp"

namespace nodeveil::bench {

/// A domain's scores on one graph, at counts that thin out away from the minimum and interpolated
/// between them. It gives the release's distribution at any epsilon and prior, with no sampling
/// noise.
class ScoreSurface {
 public:
  /// Scores more than `depth` above the least are left as lower bounds.
  ScoreSurface(const Graph& graph, const Domain& domain, double centre, double depth,
               const Execution& execution)
      : strata_(domain.strata), knots_(strata_.size()) {
    Devices devices(execution);
    const Scoring scoring(devices, Adjacency::of(graph), domain.shape);
    const auto settle_all = [&](double around) {
      for (const auto& [distance, candidate] : knots_around(domain, around)) {
        if (!knots_[candidate.stratum].contains(candidate.count))
          settle(devices, scoring.program(), domain, candidate, depth);
      }
    };
    settle_all(centre);
    // An attack can move the minimum away from the centre.
    const bool banded = strata_.back().first > 0;
    if (banded &&
        std::abs(static_cast<double>(best_.count) - centre) > 3 * domain.parameters[best_.stratum])
      settle_all(static_cast<double>(best_.count));
  }

  /// The error that this share of releases stay within. `domain` gives the priors, and `shift` caps
  /// are added to each count.
  [[nodiscard]] double error(const Domain& domain, double epsilon, double truth, double share = 0.5,
                             double shift = 0) const {
    constexpr int steps = 16;
    const Tightness tight = domain.tightness(epsilon);
    const auto drop = [&](double score) {
      return epsilon / 2 * (tight.rough_level(score) - tight.rough_level(least_));
    };
    std::vector<std::pair<double, double>> weights;
    double total = 0;
    for (std::size_t stratum = 0; stratum < knots_.size(); ++stratum) {
      for (auto left = knots_[stratum].begin(), right = std::next(left);
           right != knots_[stratum].end(); left = right++) {
        if (drop(std::min(left->second, right->second)) > 60) continue;
        const auto width = static_cast<double>(right->first - left->first);
        for (int step = 0; step < steps; ++step) {
          const double part = (step + 0.5) / steps;
          const double weight = domain.strata[stratum].prior * width *
                                std::exp(-drop(std::lerp(left->second, right->second, part)));
          const double edges =
              static_cast<double>(left->first) + part * width + shift * domain.parameters[stratum];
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
  static std::multimap<double, Candidate> knots_around(const Domain& domain, double centre) {
    std::multimap<double, Candidate> knots;
    for (std::size_t stratum = domain.strata.size(); stratum-- > 0;) {
      const auto first = static_cast<double>(domain.strata[stratum].first);
      const auto last = static_cast<double>(domain.strata[stratum].last);
      const double unit = domain.parameters[stratum];
      const auto add = [&](double count) {
        if (count >= first && count <= last)
          knots.emplace(std::abs(count - centre) / unit,
                        Candidate{stratum, static_cast<std::uint64_t>(count)});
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

  void settle(Devices& devices, Program& program, const Domain& domain, Candidate candidate,
              double depth) {
    const Query query{domain.parameters[candidate.stratum], static_cast<double>(candidate.count)};
    double& score = knots_[candidate.stratum][candidate.count] =
        program.floor(query.parameter, query.edges, query.edges);
    if (score > least_ + depth) return;
    BatchRunner runner(devices, program);
    runner.open({query});
    Bracket found = runner.bracket(0);
    for (double gap = 0; found.lower < least_ + depth; found = runner.bracket(0)) {
      gap = 0.1 + 0.06 * std::max(0.0, found.lower - least_);
      if (found.upper - found.lower <= gap) break;
      runner.evaluation(0).goal = {.tight = {gap}};
      runner.narrow({true});
    }
    runner.close();
    score = found.lower < least_ + depth ? (found.lower + found.upper) / 2 : found.lower;
    if (score < least_) best_ = candidate;
    least_ = std::min(least_, score);
  }

  std::vector<Stratum> strata_;
  std::vector<std::map<std::uint64_t, double>> knots_;
  double least_ = HUGE_VAL;
  Candidate best_;
};

inline const Progress& progress_of(const Estimator& estimator) {
  return dynamic_cast<const ProgramSearch&>(estimator.search()).runner().progress();
}

/// Runs `work(index, execution)` for each index, side by side with one thread each.
template <class Work>
void for_each_case(std::size_t count, const Work& work) {
  Execution serial = execution();
  serial.threads = 1;
  Workers(execution().threads).for_each(count, [&](std::size_t index) { work(index, serial); });
}

}  // namespace nodeveil::bench
