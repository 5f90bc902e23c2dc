#pragma once

#include "elementwise/factor_rows.hpp"
#include "search_constants.hpp"

// One node's turn in the spectral game. With C = B / tolerance, the remover pays
//
//   sum x / 2 + sum over both signs of p+- (+-<C o Z, W+-> - z . (1 - w+-)) / 2,
//
// where p+ is the share of the tester for a surplus of edges, and p- that for a deficit. All rows
// and the mix move at once, by optimistic gradient steps whose lengths adapt as in AdaGrad.

namespace nodeveil {

/// What a sweep adds up over the nodes, at the rows before it.
struct GameTotals {
  double removed = 0;
  double surplus_earning = 0;
  double deficit_earning = 0;

  NODEVEIL_PORTABLE void add(const GameTotals& other) {
    removed += other.removed;
    surplus_earning += other.surplus_earning;
    deficit_earning += other.deficit_earning;
  }
};

/// A game's scalars, which stay in the back end's memory.
struct GameControl {
  SearchConstants constants = {};
  double nodes = 0;
  double density = 0;
  double scale = 0;  ///< 1 / tolerance
  double median_degree = 0;
  double node_gap = 0;  ///< The wanted gap, over the nodes.
  double sweeps = 0;    ///< At this candidate and rank.
  double age = 0;       ///< With those of the games that it started from.
  double share = 0.5;   ///< p+
  double last_lead = 0;
  double lead_variation = 0;
  double mean_share = 0.5;
  double mean_value = 0;
  double mean_lead = 0;  ///< How much more the tester for a surplus earns.

  [[nodiscard]] NODEVEIL_PORTABLE double mean_weight() const {
    return constants.averaging / (sweeps + constants.averaging);
  }
  /// The share of a sum of squared changes that is kept, so that steps recover from early swings.
  [[nodiscard]] NODEVEIL_PORTABLE double remembered() const { return (age + 1) / (age + 2); }
  /// Rises from 1. The longer a game has lasted, the less is asked of it.
  [[nodiscard]] NODEVEIL_PORTABLE double lateness() const {
    return 1 + sweeps / constants.patience;
  }
  /// At least 1, and above it at a hub. The median counts, since hubs can raise everyone's degree.
  [[nodiscard]] NODEVEIL_PORTABLE float hub_size(std::size_t degree) const {
    const double usual = fmax(density * nodes, median_degree);
    const double excess = (static_cast<double>(degree) - usual) * scale;
    return larger(static_cast<float>(excess) / constants.hub_excess, 1);
  }

  /// After each sweep: moves the mix towards the tester that earns more.
  NODEVEIL_PORTABLE void follow(const GameTotals& totals) {
    const double lead = totals.surplus_earning - totals.deficit_earning;
    const double value = (totals.removed + totals.deficit_earning + share * lead) / 2;
    const double change = sweeps > 0 ? lead - last_lead : 0;
    last_lead = lead;
    lead_variation = remembered() * lead_variation + change * change;
    const double reach = fmax(2 * fmin(share, 1 - share), double{constants.least_stake});
    share += constants.mix_step * reach * (lead + constants.extrapolation * change) /
             sqrt(1 + lead_variation + lead * lead);
    share = fmin(fmax(share, 0.0), 1.0);
    mean_share += mean_weight() * (share - mean_share);
    mean_value += mean_weight() * (value - mean_value);
    mean_lead += mean_weight() * (lead - mean_lead);
    ++sweeps;
    ++age;
  }
};

/// The remover, and the testers for a surplus and for a deficit. A node has their rows in order.
inline constexpr std::size_t players = 3;

/// A game in the back end's memory. Each array but the last has three rows for a node.
struct GameView {
  std::uint32_t rank = 0;
  float* rows = nullptr;
  float* next = nullptr;
  float* gradients = nullptr;
  float* mean = nullptr;
  float* variations = nullptr;  ///< By row, its summed squared changes of gradient.
  GameControl* control = nullptr;

  [[nodiscard]] NODEVEIL_PORTABLE MomentSource moment_source(double density) const {
    return {{rows + rank, players * rank}, {rows, players * rank}, 2, density};
  }
};

template <class Row>
struct NodeRows {
  Row remover;
  Row surplus;
  Row deficit;

  NODEVEIL_PORTABLE static NodeRows load(const float* rows, std::size_t node) {
    const float* own = rows + node * players * Row::size;
    return {Row::load(own), Row::load(own + Row::size), Row::load(own + 2 * Row::size)};
  }
  NODEVEIL_PORTABLE void store(float* rows, std::size_t node) const {
    float* own = rows + node * players * Row::size;
    remover.store(own);
    surplus.store(own + Row::size);
    deficit.store(own + 2 * Row::size);
  }
  NODEVEIL_PORTABLE void add(float scale, const NodeRows& other) {
    remover.add(scale, other.remover);
    surplus.add(scale, other.surplus);
    deficit.add(scale, other.deficit);
  }
};

/// At node i: for a tester the sum of (z_i . z_j) w_j, and for the remover that of
/// (p+ w+_i . w+_j - p- w-_i . w-_j) z_j.
template <class Row>
struct NeighbourSums {
  NODEVEIL_PORTABLE NeighbourSums(const NodeRows<Row>& own, double share)
      : weighted{own.remover, static_cast<float>(share) * own.surplus,
                 static_cast<float>(share - 1) * own.deficit} {}

  NODEVEIL_PORTABLE void add(const NodeRows<Row>& other, float times = 1) {
    const auto moment = times * Row::total(weighted.remover.products(other.remover));
    const auto threat = times * Row::total(weighted.surplus.products(other.surplus) +
                                           weighted.deficit.products(other.deficit));
    sums.remover.add(threat, other.remover);
    sums.surplus.add(moment, other.surplus);
    sums.deficit.add(moment, other.deficit);
  }

  NodeRows<Row> weighted;
  NodeRows<Row> sums = {};
};

template <class Row>
class NodeTurn {
 public:
  NODEVEIL_PORTABLE NodeTurn(const GameView& game, const GameControl& control, std::size_t node,
                             std::size_t degree, const float* directions)
      : game_(game),
        control_(control),
        node_(node),
        hub_size_(control.hub_size(degree)),
        direction_(direction_of(directions, node)) {}

  /// Writes the node's next rows, given the sums over its neighbours.
  NODEVEIL_PORTABLE GameTotals take(NeighbourSums<Row> near, const AllPairs& all) {
    const auto own = NodeRows<Row>::load(game_.rows, node_);
    const auto density = static_cast<float>(control_.density);
    const auto scale = static_cast<float>(control_.scale);
    const auto share = static_cast<float>(control_.share);
    // With all pairs but the node and itself, the sums are those of B off its diagonal.
    near.add(own, density);
    const Row surplus = scale * (near.sums.surplus + own.remover.times(all.transposed(0)));
    const Row deficit = -scale * (near.sums.deficit + own.remover.times(all.transposed(1)));
    const Row threat = near.sums.remover + near.weighted.surplus.times(all.matrix(0)) +
                       near.weighted.deficit.times(all.matrix(1));

    const float kept = own.remover.first();
    const float diagonal = density * scale;
    const float saved = 1 - (share * own.surplus.first() * (1 - diagonal) +
                             (1 - share) * own.deficit.first() * (1 + diagonal)) /
                                2;
    const SearchConstants& constants = control_.constants;
    const float stake = larger(kept, constants.least_stake / hub_size_);
    move(0, own.remover, -scale * threat + Row::on_axis(saved));
    move(1, own.surplus, (1 / stake) * (2.0F * surplus + Row::on_axis(kept * (1 - diagonal))));
    move(2, own.deficit, (1 / stake) * (2.0F * deficit + Row::on_axis(kept * (1 + diagonal))));
    const auto earning = [&](const Row& row, const Row& sum, float own_entry) {
      return dot(row, sum) + kept * (own_entry * row.first() - (1 - row.first()));
    };
    return {1 - kept, earning(own.surplus, surplus, -diagonal),
            earning(own.deficit, deficit, diagonal)};
  }

 private:
  NODEVEIL_PORTABLE void move(std::size_t player, const Row& row, const Row& gradient) {
    const SearchConstants& constants = control_.constants;
    const std::size_t place = node_ * players + player;
    const std::size_t start = place * Row::size;
    const Row change = control_.sweeps > 0 ? gradient - Row::load(game_.gradients + start) : Row();
    gradient.store(game_.gradients + start);
    const float variation =
        static_cast<float>(control_.remembered()) * game_.variations[place] + dot(change, change);
    Row::store_once(game_.variations + place, variation);

    const auto node_gap = static_cast<float>(control_.node_gap);
    const float undecided = larger(row.first() - dot(row, row), 0);
    const float push = constants.push *
                       (4 * undecided / static_cast<float>(control_.lateness()) + sqrtf(node_gap));
    const float length =
        larger(row.first(), 1 / hub_size_) / (2 * sqrtf(constants.least_variation + variation));
    Row next =
        row + length * (gradient + constants.extrapolation * change + push * Row::load(direction_));
    const Centred<Row> centred(next);
    if (centred.squared_length() > 1) next = centred.on_sphere();
    next.store(game_.next + start);
    const Row mean = Row::load(game_.mean + start);
    (mean + static_cast<float>(control_.mean_weight()) * (next - mean)).store(game_.mean + start);
  }

  const GameView& game_;
  const GameControl& control_;
  std::size_t node_;
  float hub_size_;
  const float* direction_;
};

/// By entry of one player's rows: adds a share of another factor, off the first axis.
struct LeanRows {
  const float* source;
  std::size_t rank;
  float share;
  float* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    if (i % rank > 0) target[i / rank * players * rank + i % rank] += share * source[i];
  }
};

/// By entry, the strategies that are offered. At a hub, a tester's row moves a share of the way to
/// the mean of those at the hubs beside it. On a dense block, a best reply exploits any difference.
struct HedgeRows {
  /// So many neighbours give the mean well enough, and bound a thread's work.
  static constexpr std::size_t most_sampled = 256;

  const std::uint64_t* starts;
  const std::uint32_t* neighbours;
  GameView game;
  float share;
  float* target;

  [[nodiscard]] NODEVEIL_PORTABLE bool is_hub(std::size_t node) const {
    return game.control->hub_size(starts[node + 1] - starts[node]) > 1;
  }
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    const std::size_t width = players * game.rank;
    const std::size_t node = i / width;
    const std::size_t column = i % width;
    target[i] = game.mean[i];
    if (column < game.rank || !is_hub(node)) return;
    float sum = game.mean[i];
    float count = 1;
    const std::size_t stride = (starts[node + 1] - starts[node]) / most_sampled + 1;
    for (std::size_t entry = starts[node] + node % stride; entry < starts[node + 1];
         entry += stride) {
      if (!is_hub(neighbours[entry])) continue;
      sum += game.mean[neighbours[entry] * width + column];
      ++count;
    }
    target[i] += share * (sum / count - game.mean[i]);
  }
};

/// A cold game's first entries, by row. At a hub, only the tester for a surplus keeps anything:
/// about enough to deter the remover.
struct StartGame {
  const std::uint64_t* starts;
  const GameControl* control;
  std::uint32_t rank;
  float* rows;
  NODEVEIL_PORTABLE void operator()(std::size_t place) const {
    const std::size_t node = place / players;
    const float size = control->hub_size(starts[node + 1] - starts[node]);
    rows[place * rank] = size == 1 ? 1 : (place % players == 1 ? 1 / size : 0);
  }
};

}  // namespace nodeveil
