#include "search/spectral/spectral_program.hpp"

#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "search/spectral/game_places.hpp"
#include "search/spectral/game_rounds.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "search/spectral/warm_starts.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

// ADMM's iterations between two certificates, which cost about as much.
constexpr std::uint64_t spectral_round_length = 10;
// On fewer nodes, ADMM alone takes a fraction of a second.
constexpr std::uint64_t least_game_nodes = 64;
// Up to this many, an iteration of ADMM costs less than a game of a high rank.
constexpr std::uint64_t quick_admm_nodes = 500;

class SpectralProgram final : public Program {
 public:
  SpectralProgram(Devices& devices, SpectralCertifier& certifier, bool for_release)
      : Program(certifier),
        devices_(devices),
        graph_(certifier.graph()),
        solver_(devices.execution().solver()),
        plays_(solver_ == Solver::factors ||
               (solver_ == Solver::automatic && graph_.nodes() >= least_game_nodes)),
        for_release_(for_release),
        places_(devices, graph_) {
    if (plays_) return;
    if (solver_ == Solver::admm) require_spectral_fits(graph_.nodes(), solver_, "");
    devices.expect(size_of(SpectralSdp(graph_, {1, 0}).problem(dense())));
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return plays_ ? (for_release_ ? places_.batch_size(1, 2)
                                  : places_.batch_size(places_.is_large() ? 1 : 2, 8))
                  : devices_.batch_size(2);
  }
  [[nodiscard]] bool shares_passes() const override { return plays_ && places_.on_gpus(); }
  void launch_together(std::span<Evaluation* const> running) override;
  void drop_gpus() override {
    games_.clear();
    places_.drop_gpus();
  }
  std::unique_ptr<Evaluation> evaluate(std::shared_ptr<Certificate> certificate) override;

 private:
  friend class SpectralEvaluation;

  /// Nothing of order n^2 is built before this.
  std::shared_ptr<const DenseGraph> dense() {
    const std::scoped_lock lock(mutex_);
    if (!dense_) dense_ = dense_graph(graph_);
    return dense_;
  }

  Devices& devices_;
  const Adjacency& graph_;
  Solver solver_;
  bool plays_;
  bool for_release_;
  GamePlaces places_;
  std::mutex mutex_;
  std::shared_ptr<const DenseGraph> dense_;

  double least_score_ = HUGE_VAL;
  double warm_reach_ = devices_.search_constants().warm_reach * static_cast<double>(graph_.nodes());
  // As many as memory is allowed for.
  WarmStarts<SpectralGame> games_{places_.is_large() ? 2U : 16U, warm_reach_};
  WarmStarts<Iterate> iterates_{3, warm_reach_};
};

/// Plays the game, at a higher rank each time that it stalls. ADMM, which must converge, takes over
/// where it is quick, or where it fits and the rank can rise no further.
class SpectralEvaluation final : public Evaluation {
 public:
  SpectralEvaluation(SpectralProgram& program, std::shared_ptr<Certificate> certificate)
      : Evaluation(std::move(certificate)),
        program_(program),
        certificate_(dynamic_cast<SpectralCertificate&>(Evaluation::certificate())),
        query_(certificate_.query()),
        sdp_(program.graph_, query_),
        playing_(program.plays_) {
    certificate_.run_tests_on(program.devices_.host(), [&program] {
      program.devices_.visits().in_tests += program.graph_.entries().size();
      program.devices_.poll();
    });
  }

  /// The game that is to be played in this round, or null if the round is for ADMM.
  GameRounds* ready_game(std::size_t position) {
    if (playing_ && !rounds_) {
      SpectralGame game = start_game(position);
      const GameRounds::Tests tests = tests_for(game);
      rounds_.emplace(std::move(game), certificate_, tests);
      first_rank_ = rounds_->game().rank();
      rounds_->game().aim_at(goal.tight.slack);
    }
    if (playing_ && rounds_->stalled()) escalate();
    return playing_ ? &*rounds_ : nullptr;
  }

  AdmmSolver* prepare() override {
    const bool launched = program_.shares_passes();
    if (launched ? playing_ : ready_game(0) != nullptr) {
      SpectralGame& game = rounds_->game();
      launched ? game.review() : game.play(constants().round_sweeps);
      played_ = game.sweeps() - std::exchange(counted_, game.sweeps());
      return nullptr;
    }
    played_ = 0;
    if (!solver_) {
      program_.devices_.need_blas();
      solver_.emplace(program_.devices_, sdp_.problem(program_.dense()), start(),
                      spectral_round_length);
    }
    return &*solver_;
  }

  [[nodiscard]] std::uint64_t prepared_iterations() const override { return played_; }

  void certify() override {
    if (playing_) return rounds_->certify(goal);
    const SpectralPoint point = sdp_.point_of(*solver_);
    const double before = bracket().upper;
    if (certify_densely(program_.devices_.host(), certificate_, point).upper < before)
      removed_ = removed_shares(point.remover, program_.graph_.nodes());
  }

  // A solve is costly to start, and a bound that barely rejects would barely raise the floor. So it
  // goes on until it shows most of how much worse than the best its candidate is.
  [[nodiscard]] bool can_raise_floor() const override {
    if (raised_floor_) return false;
    if (playing_)
      return !rounds_ || (!rounds_->raised_floor() && rounds_->game().rank() <= 2 * first_rank_ &&
                          rounds_->game().rank() < most_rank);
    return gap() > std::max(2 * goal.resolution.width(bracket().lower),
                            (bracket().lower - program_.least_score_) / 2);
  }

  [[nodiscard]] std::vector<double> removed() const override {
    if (playing_ && rounds_ && rounds_->best_remover().rank > 0)
      return removed_shares(rounds_->best_remover(), program_.graph_.nodes());
    return removed_.empty() ? std::vector<double>(program_.graph_.nodes(), 1) : removed_;
  }

  void drop_solver() override {
    solver_.reset();
    if (!rounds_ || rounds_->game().device().backend == program_.devices_.cpu()) return;
    removed_ = removed();
    raised_floor_ = raised_floor_ || rounds_->raised_floor();
    rounds_.reset();
    counted_ = 0;
  }

  void finish() override {
    program_.least_score_ = std::min(program_.least_score_, bracket().upper);

    if (rounds_ && std::isfinite(rounds_->game().value())) {
      rounds_->game().retire();
      program_.games_.add(query_, std::move(rounds_->game()));
    } else if (solver_) {
      program_.iterates_.add(query_, solver_->snapshot());
    }
  }

 private:
  [[nodiscard]] const SearchConstants& constants() const {
    return program_.devices_.search_constants();
  }

  [[nodiscard]] SpectralGame start_game(std::size_t position) const {
    const auto device = program_.places_.device_for(position);
    const SpectralGame* warm = program_.games_.near(query_);
    return warm != nullptr ? SpectralGame(device, query_, *warm)
                           : SpectralGame(device, query_, constants());
  }

  [[nodiscard]] GameRounds::Tests tests_for(const SpectralGame& game) const {
    using enum GameRounds::Tests;
    const bool on_gpu = game.device().backend != program_.devices_.cpu();
    // `estimate` refuses to trust devices with the CPU alone. A benchmark may, to time their part.
    if (certificate_.trusts_devices() &&
        (on_gpu || program_.devices_.execution().device == Device::cpu))
      return on_backend;
    return on_gpu ? beside_gpu : on_host;
  }

  void escalate() {
    const std::uint64_t nodes = program_.graph_.nodes();
    const std::uint32_t rank = rounds_->game().rank();
    const bool may_grow =
        rank < most_rank && rank <= nodes && factors_fit(nodes, std::uint64_t{2} * rank);
    const bool prefers_admm = !std::isfinite(rounds_->game().value()) ||
                              (program_.solver_ == Solver::automatic && nodes <= quick_admm_nodes);
    if (admm_fits(nodes) && (prefers_admm || !may_grow)) {
      removed_ = removed();
      playing_ = false;
    } else if (may_grow) {
      rounds_->double_rank();
    } else {
      rounds_->persevere();
    }
  }

  [[nodiscard]] Iterate start() {
    if (rounds_ && std::isfinite(rounds_->game().value()))
      return sdp_.start_at(*program_.dense(), rounds_->point(), rounds_->game().value());
    const Iterate* warm = program_.iterates_.near(query_);
    return warm != nullptr ? *warm : sdp_.cold_start();
  }

  SpectralProgram& program_;
  SpectralCertificate& certificate_;
  SpectralQuery query_;
  SpectralSdp sdp_;
  bool playing_;
  std::uint32_t first_rank_ = 0;
  std::optional<GameRounds> rounds_;
  std::uint64_t played_ = 0;
  std::uint64_t counted_ = 0;
  bool raised_floor_ = false;  // By a game that has since been dropped.
  std::optional<AdmmSolver> solver_;
  std::vector<double> removed_;
};

// Every pass is under way before any is waited for, so several GPUs work at once.
void SpectralProgram::launch_together(std::span<Evaluation* const> running) {
  std::map<std::pair<const FactorDevice*, std::uint32_t>, std::vector<SpectralGame*>> passes;

  for (std::size_t position = 0; position < running.size(); ++position) {
    GameRounds* rounds = dynamic_cast<SpectralEvaluation&>(*running[position]).ready_game(position);
    if (rounds == nullptr) continue;
    passes[{&rounds->game().device(), rounds->game().rank()}].push_back(&rounds->game());
  }
  for (const auto& [place, games] : passes)
    SpectralGame::launch(games, devices_.search_constants().round_sweeps);
}

std::unique_ptr<Evaluation> SpectralProgram::evaluate(std::shared_ptr<Certificate> certificate) {
  return std::make_unique<SpectralEvaluation>(*this, std::move(certificate));
}

}  // namespace

std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier,
                                               bool for_release) {
  return std::make_unique<SpectralProgram>(devices, certifier, for_release);
}

}  // namespace nodeveil
