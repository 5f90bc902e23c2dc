#include "search/spectral/spectral_search.hpp"

#include "search/spectral/spectral_program.hpp"

namespace nodeveil {
namespace {

/// The edge count once the nodes far from the median degree are left out, scaled back to n.
double trimmed_edge_count(const Adjacency& graph) {
  const auto nodes = static_cast<double>(graph.nodes());
  std::vector<double> degrees(graph.nodes());
  for (Node node = 0; node < graph.stored(); ++node) degrees[node] = graph.degree(node);
  std::vector<double> sorted = degrees;
  std::sort(sorted.begin(), sorted.end());
  const double median = sorted[sorted.size() / 2];
  const double reach = spectral_tolerance(graph.nodes(), median * nodes / 2);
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
      : ProgramSearch(devices, make_spectral_program(devices, certifier), settings.slack),
        domain_(domain),
        resolution_(std::max(settings.slack, 1 / settings.rate().get_d())) {
    survey(certifier.graph());
  }

  // A spectral solve is costly to start, and a certificate that barely rejects would barely raise
  // the envelope. So go on until it shows most of how much worse than the best its candidate is,
  // or the sampler could hardly tell.
  void close() override {
    runner_.narrow_while([&](Bracket bracket) {
      lowest_upper_ = std::min(lowest_upper_, bracket.upper);
      return bracket.upper - bracket.lower >
             std::max(resolution_, (bracket.lower - lowest_upper_) / 2);
    });
    runner_.close();
  }

 private:
  /// Certifies one candidate on each side of the likely minimum, whose bounds then rule out the far
  /// ones. The guess shapes only the envelope, and so only the time taken.
  void survey(const Adjacency& graph) {
    const double guess = trimmed_edge_count(graph);
    const auto tolerance_at = [&](double edges) {
      return domain_.parameters[domain_.stratum_of(static_cast<std::uint64_t>(edges))];
    };
    // The score rises by about 1 for each tolerance of edges, so these score n / 100 above the
    // best.
    const double reach = tolerance_at(guess) * static_cast<double>(graph.nodes()) / 100;
    std::vector<Query> batch;
    for (const double edges : {guess - reach, guess + reach}) {
      const double count =
          std::floor(std::clamp(edges, 0.0, static_cast<double>(domain_.strata.back().last)));
      batch.push_back({tolerance_at(count), count});
    }
    runner_.open(batch);
    close();
  }

  const Domain& domain_;
  double resolution_;
  double lowest_upper_ = HUGE_VAL;
};

}  // namespace

std::unique_ptr<Search> make_spectral_search(Devices& devices, SpectralCertifier& certifier,
                                             const Domain& domain,
                                             const SamplerSettings& settings) {
  return std::make_unique<SpectralSearch>(devices, certifier, domain, settings);
}

}  // namespace nodeveil
