#include "search/spectral/spectral_search.hpp"

#include <utility>

#include "search/spectral/degree_guess.hpp"
#include "search/spectral/spectral_program.hpp"

namespace nodeveil {
namespace {

/// The change of score that moves a weight by about the factor sqrt(e), or else a tight width.
Tightness resolution_of(const SamplerSettings& settings) {
  const double levels = 0.5 / settings.rate().get_d();
  return {std::max(settings.tight.slack, levels),
          std::max(1.0, levels) * settings.tight.relative_slack};
}

class SpectralSearch final : public ProgramSearch {
 public:
  SpectralSearch(Devices& devices, SpectralCertifier& certifier, const Domain& domain,
                 const SamplerSettings& settings, const std::optional<FitCheck>& fit)
      : ProgramSearch(devices, make_spectral_program(devices, certifier, true),
                      {.tight = settings.tight,
                       .resolution = resolution_of(settings),
                       .fit = fit ? std::optional(fit->tight) : std::nullopt}),
        domain_(domain) {
    survey(certifier.graph(), devices.search_constants());
  }

  void close() override {
    while (true) {
      std::vector<bool> marked;
      for (std::size_t index = 0; index < runner_.size(); ++index) {
        Evaluation& evaluation = runner_.evaluation(index);
        evaluation.goal = goal_;
        evaluation.goal.floor_only = true;
        marked.push_back(evaluation.can_raise_floor());
      }
      if (std::ranges::count(marked, true) == 0) break;
      runner_.narrow(marked);
    }
    runner_.close();
  }

 private:
  /// Certifies candidates on each side of the likely minimum, until their bounds rule out the far
  /// ones. The guess shapes only the envelope, and so only the time taken.
  void survey(const Adjacency& graph, const SearchConstants& constants) {
    const auto tolerance_at = [&](double edges) {
      return domain_.parameters[domain_.stratum_of(static_cast<std::uint64_t>(edges))];
    };
    const auto nodes = static_cast<double>(graph.nodes());
    // No score is above n / 2, so at a tiny epsilon no floor could change the draws.
    if (goal_.resolution.slack > nodes) return;
    const DegreeGuess guess = guess_from_degrees(graph, tolerance_at);
    // At x tolerances of edges from its minimum, the undecided part of the score is about
    // hypot(undecided, x). A bound carries poorly towards the minimum, so these stay near it.
    const double reach =
        tolerance_at(guess.edges) *
        (std::min(nodes / 100, constants.survey_reach * std::max(1.0, goal_.resolution.slack)) +
         guess.undecided_score * std::sqrt(0.5));
    const auto query_at = [&](double offset) {
      const double count = std::floor(
          std::clamp(guess.edges + offset, 0.0, static_cast<double>(domain_.strata.back().last)));
      return Query{tolerance_at(count), count};
    };
    const auto floor_at = [&](double offset) {
      const Query query = query_at(offset);
      return program_->floor(query.parameter, query.edges, query.edges);
    };
    for (std::vector offsets{-reach, reach}; !offsets.empty();) {
      std::vector<Query> batch;
      for (const double offset : offsets) {
        batch.push_back(query_at(offset));
        if (batch.size() < std::min(batch_size(), offsets.size())) continue;
        runner_.open(std::exchange(batch, {}));
        close();
      }
      // Near the minimum both testers have much of the mix, and its bound falls on both sides.
      std::erase_if(offsets, [&](double offset) {
        return floor_at(constants.survey_growth * offset) >= floor_at(offset);
      });
      for (double& offset : offsets) offset *= constants.survey_growth;
    }
  }

  const Domain& domain_;
};

}  // namespace

std::unique_ptr<Search> make_spectral_search(Devices& devices, SpectralCertifier& certifier,
                                             const Domain& domain, const SamplerSettings& settings,
                                             const std::optional<FitCheck>& fit) {
  return std::make_unique<SpectralSearch>(devices, certifier, domain, settings, fit);
}

}  // namespace nodeveil
