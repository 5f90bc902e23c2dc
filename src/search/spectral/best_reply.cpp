// At a best reply, the nodes' prices make M positive semidefinite, and singular on the fractional
// nodes. Raising a price by h costs the bound about h w (1 - w) + h^2 / (4 price). So the room goes
// to those nodes and to the ones with low prices, where it opens the widest gap below 1 in T.

#include "search/spectral/best_reply.hpp"

#include <algorithm>
#include <numeric>

#include "search/spectral/krylov.hpp"

namespace nodeveil {
namespace {

std::vector<float> first_entries(Backend& backend, const float* rows, std::size_t stride,
                                 std::size_t nodes) {
  const Array<float> packed = backend.allocate<float>(nodes);
  backend.run(CopyRows{rows, stride, 1, packed.get(), 1}, nodes);
  return backend.fetch(packed.get(), nodes);
}

class PriceRaise {
 public:
  PriceRaise(std::vector<float> prices, std::vector<float> kept, const std::vector<double>& stakes)
      : prices_(std::move(prices)), kept_(std::move(kept)), shape_(prices_.size()) {
    for (std::size_t node = 0; node < shape_.size(); ++node) {
      const double stake = stakes[node] + 1e-12;
      const double dearness = prices_[node] / (0.1 * stake);
      shape_[node] =
          (stake + prices_[node]) * std::max(4 * spread(node), 1 / (1 + dearness * dearness));
    }
  }

  /// The largest step that costs about this much.
  [[nodiscard]] double step_for(double cost) const {
    double step = 1;
    // The cost grows like a power of the step between 1 and 2.
    for (int round = 0; round < 4; ++round)
      step = std::min(1.0, step * std::pow(cost / cost_of(step), 0.7));
    return step;
  }
  [[nodiscard]] double price(std::size_t node, double step) const {
    return prices_[node] + step * shape_[node] + 1e-10;
  }
  [[nodiscard]] double kept(std::size_t node) const { return kept_[node]; }

 private:
  [[nodiscard]] double spread(std::size_t node) const {
    return std::max(0.0, double{kept_[node]} * (1 - kept_[node]));
  }
  [[nodiscard]] double cost_of(double step) const {
    double cost = 1e-300;
    for (std::size_t node = 0; node < shape_.size(); ++node) {
      const double raise = step * shape_[node];
      cost += raise * (spread(node) + (0.25 - spread(node)) * raise / price(node, step));
    }
    return cost;
  }

  std::vector<float> prices_;
  std::vector<float> kept_;
  std::vector<double> shape_;
};

}  // namespace

BestReply::BestReply(const SpectralGame& game, Player player, SpectralQuery at)
    : game_(game), player_(player), device_(game.device()) {
  Backend& backend = *device_.backend;
  const std::size_t rank = game.rank();
  weights_ = backend.allocate<float>(device_.graph->neighbours.size());
  rows_ = backend.allocate<float>(game.nodes() * rank);
  prices_ = backend.allocate<float>(game.nodes());
  resident_totals_ = backend.allocate<ReplyTotals>(1);
  device_.kernels->reserve(game.rank(), 0);
  backend.run(CopyRows{game.rows_of(player), 3 * rank, rank, rows_.get(), rank},
              game.nodes() * rank);
  for (const Clique& clique : game.cliques())
    CliqueRows{backend, clique, rank, rank}.spread(rows_.get());
  turn_to(at);
}

// Every pair of twins is an edge, so the term for all pairs can go on the edges too.
void BestReply::repel_twins() {
  Backend& backend = *device_.backend;
  const SparseGraph& graph = *device_.graph;
  const std::size_t rank = view_.rank;
  for (const Clique& clique : game_.cliques()) {
    double repulsion = 0;
    for (std::uint32_t term = 0; term < view_.terms; ++term) {
      repulsion += view_.weight(term) *
                   CliqueRows{backend, clique, 3 * rank, rank}.slack(view_.fixed + term * rank);
    }
    repulsion *= (1 - view_.density) / static_cast<double>(clique.size() - 1);
    for (const std::uint32_t node : clique) {
      const std::size_t start = graph.starts[node];
      std::vector<float> weights =
          backend.fetch(view_.weights + start, graph.starts[node + 1] - start);
      for (std::size_t at = 0; at < weights.size(); ++at) {
        if (std::ranges::binary_search(clique, graph.neighbours[start + at]))
          weights[at] -= static_cast<float>(repulsion);
      }
      backend.upload(weights, view_.weights + start);
    }
  }
}

// These are the two problems of spectral_certificate.cpp.
void BestReply::turn_to(SpectralQuery at) {
  const std::size_t nodes = game_.nodes();
  const double density = at.density(static_cast<double>(nodes));
  view_ = {.rank = game_.rank(),
           .terms = 1,
           .density = density,
           .is_tester = player_ != Player::remover,
           .expected_degree = static_cast<float>(density * static_cast<double>(nodes)),
           .weights = weights_.get(),
           .rows = rows_.get(),
           .prices = prices_.get(),
           .totals = resident_totals_.get()};
  if (view_.is_tester) {
    view_.fixed = game_.rows_of(Player::remover);
    view_.first_weight =
        static_cast<float>((player_ == Player::first_tester ? 1 : -1) / at.tolerance);
    view_.first_linear = 1 - density * view_.first_weight;
  } else {
    const double share = game_.first_share();
    // A tester with no share is left out.
    const std::array signed_shares{share > 0 ? share : -1, share > 0 ? share - 1 : 0};
    view_.fixed = game_.rows_of(share > 0 ? Player::first_tester : Player::second_tester);
    view_.terms = signed_shares[1] != 0 ? 2 : 1;
    view_.first_weight = static_cast<float>(-signed_shares[0] / (2 * at.tolerance));
    view_.second_weight = static_cast<float>(-signed_shares[1] / (2 * at.tolerance));
    view_.constant = 1;
    view_.first_linear = -std::abs(signed_shares[0]) / 2 - density * view_.first_weight;
    view_.second_linear = -std::abs(signed_shares[1]) / 2 - density * view_.second_weight;
  }
  device_.kernels->weigh(view_);
  repel_twins();
  sweeps_ = 0;
  device_.count_passes(1);

  linear_.assign(nodes, view_.constant);
  stakes_.assign(nodes, 1);
  for (std::size_t term = 0; term < view_.terms; ++term) {
    const std::vector<float> kept = first_entries(*device_.backend, view_.fixed + term * view_.rank,
                                                  std::size_t{3} * view_.rank, nodes);
    for (std::size_t node = 0; node < nodes; ++node)
      linear_[node] += (term == 0 ? view_.first_linear : view_.second_linear) * kept[node];
    if (view_.is_tester) stakes_.assign(kept.begin(), kept.end());
  }
  removed_ = static_cast<double>(nodes) - std::accumulate(stakes_.begin(), stakes_.end(), 0.0);
}

void BestReply::ascend(double precision, std::uint64_t most) {
  view_.negligible =
      static_cast<float>(std::min(precision / static_cast<double>(game_.nodes()), 1e-5));
  if (sweeps_ > 0) {
    // The last ascent may have ended at a saddle, which a row leaves very slowly by itself.
    ReplyView shaken = view_;
    shaken.frozen = false;
    shaken.push = 3 * std::sqrt(view_.negligible);
    device_.kernels->ascend(shaken, 1);
  }
  // One by one, the nodes see only a small part of what is left.
  const double multiple = 20 * (view_.is_tester ? 0.5 : 1);
  const std::uint64_t least = 3 * sweeps_;
  for (const std::uint64_t end = sweeps_ + most; sweeps_ < end;) {
    const std::uint64_t sweeps = 3 + sweeps_ / 2;
    view_.frozen = false;
    device_.kernels->ascend(view_, sweeps - 1);
    view_.frozen = true;
    device_.kernels->ascend(view_, 1);
    device_.backend->download(resident_totals_.get(), {&totals_, 1});
    device_.count_passes(sweeps);
    sweeps_ += sweeps;
    if (multiple * totals_.regret < precision && sweeps_ >= least) break;
  }
}

double BestReply::likely_bound() const {
  return view_.is_tester ? (removed_ + totals_.value) / 2 : -totals_.value;
}

std::optional<SparseHint> BestReply::hint(double room) {
  Backend& backend = *device_.backend;
  const std::size_t nodes = game_.nodes();
  if (view_.is_tester) room *= 2;  // The score has half of what a tester earns.
  std::vector<float> prices = backend.fetch(prices_.get(), nodes);
  std::vector<float> kept = first_entries(backend, rows_.get(), view_.rank, nodes);
  average_over(game_.cliques(), prices);
  average_over(game_.cliques(), kept);
  const PriceRaise raise(std::move(prices), std::move(kept), stakes_);
  const double reached = totals_.value + (view_.is_tester ? static_cast<double>(nodes) - removed_
                                                          : static_cast<double>(nodes) / 2);
  double step = raise.step_for(0.6 * room);
  for (int attempt = 0; attempt < 3; ++attempt) {
    SparseHint hint{std::vector<double>(nodes), std::vector<double>(nodes), {}};
    std::vector<double> target(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      const double root = std::sqrt(raise.price(node, step));
      hint.scales[node] = 1 / root;
      hint.solution[node] = root * raise.kept(node);
      target[node] = (linear_[node] / root + root) / 2;
    }
    Krylov krylov(device_, view_, hint.scales);
    const std::optional<EigenvalueClaim> claim =
        krylov.claim_below_one(game_.sweeps() + (sweeps_ << 32));
    if (!claim) break;
    hint.claim = *claim;
    const double cost =
        krylov.solve(target, hint.solution, 0.1 * room * (1 - claim->limit)) - reached;
    if (cost < 1.2 * room) return hint;
    // The nodes' costs were taken one by one, and together they can be several times that.
    step *= std::max(0.1, 0.6 * room / cost);
  }
  return std::nullopt;
}

}  // namespace nodeveil
