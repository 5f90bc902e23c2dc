#include "search/spectral/spectral_program.hpp"

#include <mutex>
#include <optional>
#include <utility>

#include "search/spectral/chord_anchors.hpp"
#include "search/spectral/game_rounds.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "search/spectral/warm_starts.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

constexpr std::uint64_t spectral_round_length = 10;
// On fewer nodes, ADMM alone takes a fraction of a second.
constexpr std::uint64_t least_game_nodes = 64;
// On more, an iteration of ADMM costs more than a game of any rank.
constexpr std::uint64_t most_quick_admm_nodes = 500;
// From this much work, one candidate's sweeps keep the threads busy.
constexpr std::uint64_t large_sweep_work = 300000;

class SpectralProgram final : public Program {
 public:
  SpectralProgram(Devices& devices, SpectralCertifier& certifier, const Domain* domain)
      : Program(certifier),
        devices_(devices),
        graph_(certifier.graph()),
        solver_(devices.execution().solver()),
        plays_(solver_ == Solver::factors ||
               (solver_ == Solver::automatic && graph_.nodes() >= least_game_nodes)),
        large_(2 * graph_.edges() + 40 * graph_.nodes() >= large_sweep_work) {
    if (domain != nullptr) anchors_.emplace(*domain, certifier);
    if (plays_) return;
    if (solver_ == Solver::admm) require_spectral_fits(graph_.nodes(), solver_, "");
    devices.expect(size_of(SpectralSdp(graph_, {1, 0}).problem(dense())));
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return plays_ ? (large_ ? 1 : 2) : devices_.batch_size(2);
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
  bool large_;
  std::shared_ptr<const SparseGraph> lists_ = sparse_graph(graph_);
  std::mutex mutex_;
  std::shared_ptr<const DenseGraph> dense_;
  std::optional<ChordAnchors> anchors_;
  double least_score_ = HUGE_VAL;
  WarmStarts<SpectralGame> games_{large_ ? 2U : 16U, graph_.nodes()};
  WarmStarts<Iterate> iterates_{3, graph_.nodes()};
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
    certificate_.run_tests_on(program.devices_.host(),
                              [&devices = program.devices_] { devices.poll(); });
  }

  AdmmSolver* prepare() override {
    played_ = 0;
    if (playing_ && !rounds_) rounds_.emplace(start_game(), certificate_);
    if (playing_ && rounds_->stalled()) escalate();
    if (playing_) {
      played_ = rounds_->next_sweeps();
      rounds_->game().play(played_);
      return nullptr;
    }
    if (!solver_) {
      program_.devices_.need_blas();
      solver_.emplace(program_.devices_, sdp_.problem(program_.dense()), start(),
                      spectral_round_length);
    }
    return &*solver_;
  }

  [[nodiscard]] std::uint64_t prepared_iterations() const override { return played_; }

  void certify() override {
    if (playing_) return certify_game();
    const SpectralPoint point = sdp_.point_of(*solver_);
    const double before = bracket().upper;
    if (certify_densely(program_.devices_.host(), certificate_, point).upper < before)
      removed_ = removed_shares(point.remover, program_.graph_.nodes());
  }

  // A solve is costly to start, and a bound that barely rejects would barely raise the floor. So it
  // goes on until it shows most of how much worse than the best its candidate is.
  [[nodiscard]] bool can_raise_floor() const override {
    if (playing_) return !rounds_ || (!rounds_->raised_floor() && rounds_->game().sweeps() < 1000);
    return gap() > std::max(2 * goal.resolution, (bracket().lower - program_.least_score_) / 2);
  }

  [[nodiscard]] std::vector<double> removed() const override {
    if (!removed_.empty()) return removed_;
    return rounds_ && !rounds_->removed().empty() ? rounds_->removed()
                                                  : std::vector<double>(program_.graph_.nodes(), 1);
  }

  void drop_solver() override { solver_.reset(); }

  void finish() override {
    const bool played = playing_ && rounds_;
    program_.least_score_ =
        std::min(program_.least_score_,
                 played && rounds_->raised_floor() ? rounds_->game().value() : bracket().upper);
    if (program_.anchors_) program_.anchors_->note_evaluated(query_.edges);
    if (rounds_) {
      program_.games_.add(query_, std::move(rounds_->game()));
    } else if (solver_) {
      program_.iterates_.add(query_, solver_->snapshot());
    }
  }

 private:
  [[nodiscard]] SpectralGame start_game() const {
    auto device = std::make_shared<FactorDevice>(program_.devices_.cpu(), program_.lists_);
    const SpectralGame* warm = program_.games_.near(query_);
    return warm != nullptr ? SpectralGame(device, query_, *warm) : SpectralGame(device, query_);
  }

  void certify_game() {
    const auto anchors = [&](const SpectralGame& game, double slack) {
      const double ceiling = std::min(program_.least_score_, game.value()) + 16 * goal.resolution;
      return program_.anchors_ ? program_.anchors_->around(game, slack, ceiling)
                               : std::vector<SpectralQuery>();
    };
    rounds_->certify(goal, program_.least_score_, anchors);
  }

  void escalate() {
    const std::uint64_t nodes = program_.graph_.nodes();
    const std::uint32_t rank = rounds_->game().rank();
    const bool may_grow = rank < most_rank && rank <= nodes && factors_fit(nodes, 2 * rank);
    const bool prefers_admm = program_.solver_ == Solver::automatic && nodes <= most_quick_admm_nodes;
    if (admm_fits(nodes) && (prefers_admm || !may_grow)) {
      playing_ = false;
    } else if (may_grow) {
      rounds_->double_rank();
    } else {
      rounds_->game().revive();
      rounds_->persevere();
    }
  }

  [[nodiscard]] Iterate start() const {
    if (rounds_ && std::isfinite(rounds_->game().value()))
      return sdp_.start_at(*program_.dense(), rounds_->game().point(), rounds_->game().value());
    const Iterate* warm = program_.iterates_.near(query_);
    return warm != nullptr ? *warm : sdp_.cold_start();
  }

  SpectralProgram& program_;
  SpectralCertificate& certificate_;
  SpectralQuery query_;
  SpectralSdp sdp_;
  bool playing_;
  std::optional<GameRounds> rounds_;
  std::uint64_t played_ = 0;
  std::optional<AdmmSolver> solver_;
  std::vector<double> removed_;
};

std::unique_ptr<Evaluation> SpectralProgram::evaluate(std::shared_ptr<Certificate> certificate) {
  return std::make_unique<SpectralEvaluation>(*this, std::move(certificate));
}

}  // namespace

std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier,
                                               const Domain* domain) {
  return std::make_unique<SpectralProgram>(devices, certifier, domain);
}

}  // namespace nodeveil
