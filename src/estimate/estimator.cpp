#include "estimate/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "score/cap_program.hpp"
#include "score/spectral_program.hpp"

namespace nodeveil {
namespace {

/// Rounds a lower bound down to a grid. Without it, at a huge epsilon, ever smaller gains in a
/// bound could go on rejecting the same candidate.
double coarsened(double lower) { return std::floor(lower * 512) / 512; }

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

}  // namespace

std::unique_ptr<Program> make_program(Devices& devices, const Adjacency& graph,
                                      const Ladder& ladder) {
  return ladder.discount ? make_cap_program(devices, graph, *ladder.discount)
                         : make_spectral_program(devices, graph);
}

Estimator::Estimator(Devices& devices, const Adjacency& graph, Ladder ladder,
                     SamplerSettings settings)
    : ladder_(std::move(ladder)),
      settings_(settings),
      program_(make_program(devices, graph, ladder_)),
      runner_(devices, *program_),
      lowest_upper_(std::numeric_limits<double>::max()) {
  if (!ladder_.discount) survey(graph);
}

Candidate Estimator::draw(RandomBits& random) {
  runner_.close();
  return sample(ladder_.rungs, *this, settings_, random);
}

std::vector<double> Estimator::removed_at(Candidate drawn) const {
  // A batch can hold a candidate twice.
  std::optional<std::size_t> best;
  for (std::size_t index = 0; index < batch_.size(); ++index) {
    if (batch_[index].rung != drawn.rung || batch_[index].count != drawn.count) continue;
    if (!best || bracket(index).upper < bracket(*best).upper) best = index;
  }
  return runner_.removed(best.value());
}

double Estimator::floor(std::size_t rung, std::uint64_t first, std::uint64_t last) const {
  return coarsened(program_->floor(ladder_.parameters[rung], static_cast<double>(first),
                                   static_cast<double>(last)));
}

Bracket Estimator::bracket(std::size_t index) const {
  const Bracket certified = runner_.bracket(index);
  return {coarsened(certified.lower), certified.upper};
}

void Estimator::open(const std::vector<Candidate>& batch) {
  std::vector<Query> queries;
  queries.reserve(batch.size());
  for (const Candidate candidate : batch) {
    queries.push_back({ladder_.parameters[candidate.rung], static_cast<double>(candidate.count)});
  }
  runner_.open(queries);
  batch_ = batch;
}

void Estimator::close() {
  if (!ladder_.discount) {
    // A spectral solve is costly to start, and a certificate that barely rejects would barely raise
    // the envelope. So go on until it shows most of how much worse than the best its candidate is,
    // or the sampler could hardly tell.
    const double resolution = std::max(settings_.slack, 1 / settings_.rate().get_d());
    runner_.narrow_while([&](Bracket bracket) {
      lowest_upper_ = std::min(lowest_upper_, bracket.upper);
      return bracket.upper - bracket.lower >
             std::max(resolution, (bracket.lower - lowest_upper_) / 2);
    });
  }
  runner_.close();
}

/// Certifies one candidate on each side of the likely minimum, whose bounds then rule out the far
/// ones. The guess reads the graph, but it shapes only the envelope, and so only the time taken.
void Estimator::survey(const Adjacency& graph) {
  const double guess = trimmed_edge_count(graph);
  const auto nodes = static_cast<double>(graph.nodes());
  // The score rises by about 1 for each tolerance of edges, so these score n / 100 above the best.
  const std::size_t rung = ladder_.rung_of(static_cast<std::uint64_t>(guess));
  const double reach = ladder_.parameters[rung] * nodes / 100;
  std::vector<Candidate> batch;
  for (const double edges : {guess - reach, guess + reach}) {
    const auto count = static_cast<std::uint64_t>(
        std::clamp(edges, 0.0, static_cast<double>(ladder_.rungs.back().last)));
    batch.push_back({ladder_.rung_of(count), count});
  }
  open(batch);
  close();
}

}  // namespace nodeveil
