#include "search/spectral/spectral_search.hpp"

#include <utility>

#include "search/spectral/spectral_program.hpp"

namespace nodeveil {
namespace {

/// The edge count once the nodes far from the median degree are left out, scaled back to n.
template <class Tolerance>
double trimmed_edge_count(const Adjacency& graph, const Tolerance& tolerance_at) {
  const auto nodes = static_cast<double>(graph.nodes());
  std::vector<double> degrees(graph.nodes());
  for (Node node = 0; node < graph.stored(); ++node) degrees[node] = graph.degree(node);
  std::vector<double> sorted = degrees;
  std::ranges::nth_element(sorted, sorted.begin() + std::ssize(sorted) / 2);
  const double median = sorted[sorted.size() / 2];
  const double reach = tolerance_at(median * nodes / 2);
  const auto typical = [&](double degree) { return std::abs(degree - median) <= reach; };
  double ends = 0;
  for (Node node = 0; node < graph.stored(); ++node) {
    if (!typical(degrees[node])) continue;
    for (const Node other : graph.neighbours(node)) ends += typical(degrees[other]) ? 1 : 0;
  }
  const auto kept = static_cast<double>(std::count_if(degrees.begin(), degrees.end(), typical));
  return ends / 2 * (nodes / kept) * (nodes / kept);
}

class SpectralSearch final : public ProgramSearch {
 public:
  SpectralSearch(Devices& devices, SpectralCertifier& certifier, const Domain& domain,
                 const SamplerSettings& settings)
      : ProgramSearch(devices, make_spectral_program(devices, certifier, &domain),
                      {.gap = settings.slack,
                       .resolution = std::max(settings.slack, 0.5 / settings.rate().get_d())}),
        domain_(domain) {
    survey(certifier.graph());
    devices.visits().search_on_host += certifier.graph().entries().size();  // The guess.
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
  /// Certifies one candidate on each side of the likely minimum, whose bounds then rule out the far
  /// ones. The guess shapes only the envelope, and so only the time taken.
  void survey(const Adjacency& graph) {
    const auto tolerance_at = [&](double edges) {
      return domain_.parameters[domain_.stratum_of(static_cast<std::uint64_t>(edges))];
    };
    const auto nodes = static_cast<double>(graph.nodes());
    // No score is above n / 2, so at a tiny epsilon no floor could change the draws.
    if (goal_.resolution > nodes) return;
    const double guess = trimmed_edge_count(graph, tolerance_at);
    // The score rises by about 1 for each tolerance of edges. A bound carries poorly towards the
    // minimum, so these stay near it.
    const double reach =
        tolerance_at(guess) * std::min(nodes / 100, 8 * std::max(1.0, goal_.resolution));
    std::vector<Query> batch;
    for (const double edges : {guess - reach, guess + reach}) {
      const double count =
          std::floor(std::clamp(edges, 0.0, static_cast<double>(domain_.strata.back().last)));
      batch.push_back({tolerance_at(count), count});
      if (batch.size() < std::min<std::size_t>(batch_size(), 2)) continue;
      runner_.open(std::exchange(batch, {}));
      close();
    }
  }

  const Domain& domain_;
};

}  // namespace

std::unique_ptr<Search> make_spectral_search(Devices& devices, SpectralCertifier& certifier,
                                             const Domain& domain,
                                             const SamplerSettings& settings) {
  return std::make_unique<SpectralSearch>(devices, certifier, domain, settings);
}

}  // namespace nodeveil
