#include "search/spectral/spectral_game.hpp"

#include <algorithm>
#include <cfloat>
#include <numeric>

namespace nodeveil {
namespace {

std::vector<std::uint64_t> degrees_of(const SparseGraph& graph) {
  std::vector<std::uint64_t> degrees(graph.nodes);
  for (std::size_t node = 0; node + 1 < graph.starts.size(); ++node)
    degrees[node] = graph.starts[node + 1] - graph.starts[node];
  return degrees;
}

}  // namespace

void SpectralGame::allocate(std::uint32_t rank) {
  Backend& backend = *device_->backend;
  for (Array<float>* rows : {&rows_, &next_, &gradients_, &mean_})
    *rows = backend.allocate<float>(nodes() * players * rank);
  if (!variations_) {
    variations_ = backend.allocate<float>(nodes() * players);
    resident_control_ = backend.allocate<GameControl>(1);
  }
  view_ = {rank,
           rows_.get(),
           next_.get(),
           gradients_.get(),
           mean_.get(),
           variations_.get(),
           resident_control_.get()};
}

void SpectralGame::set_query(SpectralQuery query) {
  query_ = query;
  control_.nodes = static_cast<double>(nodes());
  control_.density = query.density(control_.nodes);
  control_.scale = 1 / query.tolerance;
  control_.sweeps = 0;
  control_.share = control_.mean_share;
  device_->backend->upload({&control_, 1}, view_.control);
}

void SpectralGame::start_from(const float* rows, std::size_t rank) {
  for (float* target : {view_.rows, view_.mean}) {
    device_->backend->run(CopyRows{{rows, rank}, rank, target, view_.rank},
                          nodes() * players * view_.rank);
  }
}

SpectralGame::SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query,
                           const SearchConstants& constants)
    : device_(std::move(device)), control_{constants} {
  std::vector<std::uint64_t> degrees = degrees_of(*device_->graph);
  const auto median = degrees.begin() + std::ssize(degrees) / 2;
  std::ranges::nth_element(degrees, median);
  control_.median_degree = static_cast<double>(*median);
  largest_degree_ = std::ranges::max(degrees);
  allocate(least_rank);
  set_query(query);
  device_->backend->run(StartGame{device_->kernels->starts(), view_.control, rank(), view_.next},
                        nodes() * players);
  start_from(view_.next, rank());
}

SpectralGame::SpectralGame(std::shared_ptr<FactorDevice> device, SpectralQuery query,
                           const SpectralGame& warm)
    : device_(std::move(device)), control_(warm.control_), largest_degree_(warm.largest_degree_) {
  allocate(warm.rank());
  // Near an end the mix moves slowly, and this candidate may want the other one.
  control_.mean_share = (control_.mean_share + 0.5) / 2;
  control_.lead_variation = 0;
  set_query(query);
  Backend& backend = *device_->backend;
  Backend& source = *warm.device_->backend;
  const auto copy = [&](const float* from, float* to, std::size_t size) {
    if (&source != &backend) return backend.upload(source.fetch(from, size), to);
    backend.run(CopyRows{{from, 1}, 1, to, 1}, size);
  };
  for (float* target : {view_.rows, view_.mean})
    copy(warm.view_.mean, target, nodes() * players * rank());
  copy(warm.view_.variations, view_.variations, nodes() * players);
}

void SpectralGame::launch(std::span<SpectralGame* const> games, std::uint64_t sweeps) {
  std::vector<GameView> views;
  for (const SpectralGame* game : games) views.push_back(game->view_);
  FactorDevice& device = *games.front()->device_;
  device.kernels->reserve(views.front().rank, views.size());
  device.kernels->play(views, sweeps);
  for (std::size_t at = 0; at < games.size(); ++at) {
    games[at]->view_ = views[at];
    games[at]->sweeps_ += sweeps;
    games[at]->hedged_ = false;
  }
  device.count_passes(sweeps * games.size());
}

void SpectralGame::review() { device_->backend->download(view_.control, {&control_, 1}); }

void SpectralGame::play(std::uint64_t sweeps) {
  launch(std::array{this}, sweeps);
  review();
}

void SpectralGame::aim_at(double gap) {
  control_.node_gap = gap / control_.nodes;
  device_->backend->upload({&control_.node_gap, 1}, &view_.control->node_gap);
}

void SpectralGame::lean_towards(Player player, const float* rows) {
  device_->backend->run(LeanRows{rows, rank(), control_.constants.shake / 2,
                                 view_.rows + static_cast<std::size_t>(player) * rank()},
                        nodes() * rank());
}

// Between sweeps, the next rows are free.
void SpectralGame::hedge(float share) {
  hedged_ = share > 0;
  if (!hedged_) return;
  const FactorKernels& kernels = *device_->kernels;
  device_->backend->run(HedgeRows{kernels.starts(), kernels.neighbours(), view_, share, view_.next},
                        nodes() * players * rank());
}

void SpectralGame::retire() {
  rows_ = next_ = gradients_ = {};
  hedged_ = false;
}

void SpectralGame::double_rank() {
  hedged_ = false;
  const Array<float> narrow = mean_;
  allocate(2 * rank());
  start_from(narrow.get(), rank() / 2);
  // From 0, the new axes would take long to grow.
  device_->backend->run(ShakeRows{{view_.mean, rank()},
                                  rank(),
                                  device_->kernels->directions(),
                                  control_.constants.shake / 2,
                                  0,
                                  view_.rows},
                        nodes() * players * rank());
  set_query(query_);
}

StridedRows SpectralGame::rows_of(Player player) const {
  return {offered() + static_cast<std::size_t>(player) * rank(), players * rank()};
}

std::array<Strategy, players> SpectralGame::strategies() const {
  const std::size_t width = rank();
  const std::vector<float> rows = device_->backend->fetch(offered(), nodes() * players * width);
  std::array<Strategy, players> all;
  for (std::size_t player = 0; player < players; ++player) {
    all.at(player) = {width, std::vector<double>(nodes() * width)};
    for (std::size_t node = 0; node < nodes(); ++node) {
      double* row = &all.at(player).rows[node * width];
      std::copy_n(&rows[(node * players + player) * width], width, row);
      // A kept node's row may be short by its rounding alone, and many such rows would cost the
      // bound. The certificate brings a long row back exactly.
      constexpr double rounding = 3 * FLT_EPSILON;
      if (*row > 0.5 && *row - std::inner_product(row, row + width, row, 0.0) < rounding)
        *row += rounding;
    }
  }
  return all;
}

}  // namespace nodeveil
