#include "search/spectral/spectral_game.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nodeveil {
namespace {

constexpr double first_smoothing = 0.02;
constexpr float first_damping = 0.2F;
constexpr double first_gain = 1.2;
constexpr std::uint64_t sweeps_a_sample = 6;

/// Hubs start removed, since their neighbours would otherwise swing in and out with them.
std::vector<bool> find_hubs(const SparseGraph& graph, SpectralQuery query) {
  std::vector<double> degrees(graph.nodes);
  for (std::size_t node = 0; node + 1 < graph.starts.size(); ++node)
    degrees[node] = static_cast<double>(graph.starts[node + 1] - graph.starts[node]);
  std::vector<double> sorted = degrees;
  const auto middle = sorted.begin() + std::ssize(sorted) / 2;
  std::ranges::nth_element(sorted, middle);
  const double limit = std::max(*middle, 2 * query.edges / graph.nodes) + 2 * query.tolerance;
  std::vector<bool> hubs;
  hubs.reserve(degrees.size());
  for (const double degree : degrees) hubs.push_back(degree > limit);
  return hubs;
}

/// A hub is blatant if it stays far above the expected degree when all other hubs are gone.
std::vector<NodeState> first_states(const SparseGraph& graph, SpectralQuery query,
                                    const std::vector<bool>& hubs) {
  std::vector states(graph.nodes, NodeState{first_damping});
  for (std::size_t node = 0; node < graph.nodes; ++node) {
    if (!hubs[node]) continue;
    const auto degree = static_cast<float>(std::ranges::count_if(
        graph.neighbours_of(node), [&](std::uint32_t other) { return !hubs[other]; }));
    if (degree > 2 * query.edges / graph.nodes + 3 * query.tolerance)
      states[node].hub_degree = degree;
  }
  return states;
}

}  // namespace

std::shared_ptr<const SparseGraph> sparse_graph(const Adjacency& graph) {
  return std::make_shared<SparseGraph>(
      SparseGraph{static_cast<std::uint32_t>(graph.nodes()), graph.starts(), graph.entries()});
}

void SpectralGame::allocate() {
  Backend& backend = *device_->backend;
  rows_ = backend.allocate<float>(nodes() * 3 * rank_);
  last_moves_ = backend.allocate<float>(nodes() * rank_);
  if (states_) return;
  states_ = backend.allocate<NodeState>(nodes());
  resident_control_ = backend.allocate<GameControl>(1);
}

void SpectralGame::start(SpectralQuery query, const std::vector<NodeState>& states) {
  query_ = query;
  control_.nodes = static_cast<double>(nodes());
  control_.density = query.density(control_.nodes);
  control_.scale = 1 / query.tolerance;
  HeldHubs& hubs = control_.hubs = {.level = control_.hubs.level, .dictated = true};
  for (const NodeState& state : states) {
    if (state.hub_degree == 0) continue;
    const double excess = control_.hub_excess(state.hub_degree);
    ++hubs.count;
    hubs.weight += 2 * excess;
    hubs.least_share = std::clamp(1.15 / excess, hubs.least_share, 0.5);
  }
  device_->backend->upload(states, states_.get());
  resume();
}

void SpectralGame::resume() {
  control_.gain = control_.gain > 0 ? std::min(4 * control_.gain, first_gain) : first_gain;
  control_.last_lead = control_.last_streak = 0;
  control_.window = {};
  control_.set_schedule();
  device_->backend->upload({&control_, 1}, resident_control_.get());
}

SpectralGame::SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query)
    : device_(std::move(device)), control_{.smoothing = first_smoothing} {
  allocate();
  Backend& backend = *device_->backend;
  const std::vector<bool> hubs = find_hubs(*device_->graph, query);
  std::vector<float> kept;
  for (const bool hub : hubs) kept.insert(kept.end(), {hub ? 0.0F : 1, 1, hub ? 0.0F : 1});
  const Array<float> resident = backend.allocate<float>(kept.size());
  backend.upload(kept, resident.get());
  backend.run(CopyRows{resident.get(), 1, 1, rows_.get(), rank_}, nodes() * 3 * rank_);
  std::vector<NodeState> states = first_states(*device_->graph, query, hubs);
  cliques_ = find_twins(*device_->graph, query, states);
  start(query, states);
}

SpectralGame::SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query,
                           const SpectralGame& warm)
    : device_(std::move(device)),
      rank_(warm.rank_),
      cliques_(warm.cliques_),
      control_(warm.control_) {
  allocate();
  Backend& backend = *device_->backend;
  Backend& source = *warm.device_->backend;
  const std::size_t size = nodes() * 3 * rank_;
  if (&source == &backend) {
    backend.run(CopyRows{warm.rows_.get(), rank_, rank_, rows_.get(), rank_}, size);
  } else {
    backend.upload(source.fetch(warm.rows_.get(), size), rows_.get());
  }
  std::vector<NodeState> states = source.fetch(warm.states_.get(), nodes());
  for (NodeState& state : states)
    state.damping = std::min(state.damping, 1 + state.twins / static_cast<float>(query.tolerance));

  // The further the score may move, the more of a cold start's smoothing comes back.
  const double apart = std::abs(query.edges - warm.query_.edges) / query.tolerance;
  const double cold = std::min(1.0, 20 * apart / control_.nodes);
  control_.sweeps = std::clamp(control_.sweeps * (1 - cold) / 2, 5.0, 100.0);
  control_.smoothing = std::max(control_.smoothing, cold * first_smoothing);
  start(query, states);
}

void SpectralGame::launch(std::span<SpectralGame* const> games, std::uint64_t sweeps) {
  std::vector<GameView> views;
  for (SpectralGame* game : games) {
    views.push_back({game->rank_, game->rows_.get(), game->last_moves_.get(), game->states_.get(),
                     game->resident_control_.get()});
    game->sweeps_ += sweeps;
  }
  FactorKernels& kernels = *games.front()->device_->kernels;
  kernels.reserve(views.front().rank, views.size());
  const bool sampling = std::ranges::any_of(
      games, [](const SpectralGame* game) { return game->mean_rows_ != nullptr; });
  for (std::uint64_t left = sweeps; left > 0;) {
    const std::uint64_t part = sampling ? std::min(left, sweeps_a_sample) : left;
    kernels.play(views, part);
    for (SpectralGame* game : games) game->sample_rows();
    left -= part;
  }
  games.front()->device_->count_passes(2 * sweeps * games.size());
}

void SpectralGame::review() {
  device_->backend->download(resident_control_.get(), {&control_, 1});
  restarted_ = false;
  if (sweeps_ >= window_end_) turn_window();
  const std::size_t width = std::size_t{3} * rank_;
  for (const Clique& clique : cliques_)
    CliqueRows{*device_->backend, clique, width, width}.average(rows_.get());
}

void SpectralGame::play(std::uint64_t sweeps) {
  launch(std::array{this}, sweeps);
  review();
}

void SpectralGame::sample_rows() {
  if (!mean_rows_) return;
  device_->backend->run(BlendRows{1 / ++samples_, rows_.get(), mean_rows_.get()},
                        nodes() * 3 * rank_);
}

// Tightly coupled nodes can circle the saddle point for ever, however they are damped. The mean of
// a circle is near its centre.
void SpectralGame::turn_window() {
  Backend& backend = *device_->backend;
  const std::size_t size = nodes() * 3 * rank_;
  const GameWindow window = std::exchange(control_.window, {});
  const double regret = window.totals.regret / window.sweeps;
  restarted_ = samples_ > 1 && regret > 0.7 * last_window_regret_;
  if (restarted_) {
    backend.run(BlendRows{1, mean_rows_.get(), rows_.get()}, size);
    control_.share = control_.settled_share = window.share / window.sweeps;
    control_.last = {};
    control_.last.add(window.totals, 1 / window.sweeps);
  }
  if (!mean_rows_) mean_rows_ = backend.allocate<float>(size);
  samples_ = 0;
  last_window_regret_ = regret;
  window_end_ = sweeps_ + sweeps_ / 4;
  backend.upload({&control_, 1}, resident_control_.get());
}

void SpectralGame::aim_at(double gap) {
  control_.aim = gap;
  device_->backend->upload({&control_, 1}, resident_control_.get());
}

void SpectralGame::double_rank() {
  const Array<float> narrow = rows_;
  const std::uint32_t before = std::exchange(rank_, 2 * rank_);
  mean_rows_ = {};
  samples_ = 0;
  window_end_ = sweeps_ + first_window_at;
  allocate();
  device_->backend->run(CopyRows{narrow.get(), before, before, rows_.get(), rank_},
                        nodes() * 3 * rank_);
  revive();
}

// New axes start at zero, and the push along them follows the smoothing.
void SpectralGame::revive() {
  control_.smoothing = std::max(control_.smoothing, first_smoothing / 4);
  control_.gain = std::max(control_.gain, first_gain / 100);
  control_.hubs = {};
  resume();
}

double SpectralGame::value() const {
  const GameTotals& last = control_.last;
  return (last.removed + control_.share * last.first_earning +
          (1 - control_.share) * last.second_earning) /
         2;
}

// Nodes that moved together would gain a few times what they can gain one by one.
double SpectralGame::likely_gap() const {
  const GameTotals& last = control_.last;
  const double lead = last.first_earning - last.second_earning;
  return 4 * last.regret + last.smoothing_cost + last.level_cost + last.row_cost +
         std::max(lead * (1 - control_.share), -lead * control_.share) / 2;
}

const float* SpectralGame::rows_of(Player player) const {
  return rows_.get() + static_cast<std::size_t>(player) * rank_;
}

Strategy SpectralGame::strategy(Player player) const {
  Backend& backend = *device_->backend;
  const std::size_t size = nodes() * rank_;
  const Array<float> packed = backend.allocate<float>(size);
  backend.run(CopyRows{rows_of(player), std::size_t{3} * rank_, rank_, packed.get(), rank_}, size);
  const std::vector<float> rows = backend.fetch(packed.get(), size);
  Strategy strategy{rank_, {rows.begin(), rows.end()}};
  // A kept node's row may be short by its rounding alone, and many such rows would cost the bound.
  // The certificate brings a long row back exactly.
  for (auto row = strategy.rows.begin(); row != strategy.rows.end(); row += rank_) {
    const double squared = std::inner_product(row, row + rank_, row, 0.0);
    if (*row > 0.9 && *row - squared < 3e-7) *row += 4e-7;
  }
  strategy.cliques.resize(cliques_.empty() ? 0 : nodes());
  for (std::size_t clique = 0; clique < cliques_.size(); ++clique) {
    for (const std::uint32_t node : cliques_[clique])
      strategy.cliques[node] = static_cast<std::uint8_t>(clique + 1);
  }
  return strategy;
}

SpectralPoint SpectralGame::point() const {
  SpectralPoint point;
  point.remover = strategy(Player::remover);
  point.testers = {strategy(Player::first_tester), strategy(Player::second_tester)};
  point.first_share = control_.share;
  for (const NodeState& state : device_->backend->fetch(states_.get(), nodes())) {
    point.tester_prices[0].push_back(state.first_price);
    point.tester_prices[1].push_back(state.second_price);
    point.remover_prices.push_back(state.remover_price);
  }
  point.search_steps = 100;
  return point;
}

}  // namespace nodeveil
