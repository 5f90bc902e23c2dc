#include "search/spectral/spectral_program.hpp"

#include <optional>
#include <utility>

#include "search/spectral/game_rounds.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "search/spectral/warm_starts.hpp"

namespace nodeveil {
namespace {

constexpr std::uint64_t spectral_round_length = 10;
constexpr std::size_t spectral_batch_size = 2;
// On fewer nodes, ADMM alone takes a fraction of a second.
constexpr std::uint64_t least_game_nodes = 64;

class SpectralProgram final : public Program {
 public:
  SpectralProgram(Devices& devices, SpectralCertifier& certifier)
      : Program(certifier),
        devices_(devices),
        graph_(certifier.graph()),
        dense_(dense_graph(graph_)) {
    devices.expect(size_of(SpectralSdp(graph_, {1, 0}).problem(dense_)));
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return devices_.batch_size(spectral_batch_size);
  }
  std::unique_ptr<Evaluation> evaluate(std::shared_ptr<Certificate> certificate) override;

 private:
  friend class SpectralEvaluation;

  Devices& devices_;
  const Adjacency& graph_;
  std::shared_ptr<const DenseGraph> dense_;
  WarmStarts<SpectralGame> games_{16, graph_.nodes()};
  WarmStarts<Iterate> iterates_{3, graph_.nodes()};
};

/// Plays the game while its bracket keeps narrowing, and then goes on by ADMM, which must converge.
class SpectralEvaluation final : public Evaluation {
 public:
  SpectralEvaluation(SpectralProgram& program, std::shared_ptr<Certificate> certificate)
      : Evaluation(std::move(certificate)),
        program_(program),
        certificate_(dynamic_cast<SpectralCertificate&>(Evaluation::certificate())),
        query_(certificate_.query()),
        sdp_(program.graph_, query_) {}

  AdmmSolver* prepare() override {
    if (!rounds_ && program_.graph_.nodes() >= least_game_nodes) {
      rounds_.emplace(program_.graph_, query_, program_.games_.near(query_));
    }
    played_ = playing() ? rounds_->play() : 0;
    if (playing()) return nullptr;
    if (!solver_) {
      solver_.emplace(program_.devices_, sdp_.problem(program_.dense_), start(),
                      spectral_round_length);
    }
    return &*solver_;
  }

  [[nodiscard]] std::uint64_t prepared_iterations() const override { return played_; }

  void certify() override {
    SpectralPoint point = playing() ? rounds_->game().point() : sdp_.point_of(*solver_);
    const double before = bracket().upper;
    const Bracket own = certify_densely(program_.devices_.host(), certificate_, point);
    if (own.upper < before) best_remover_ = point.remover;
    if (playing()) rounds_->review(std::move(point), own.upper - own.lower, gap());
  }

  [[nodiscard]] std::vector<double> removed() const override {
    const std::size_t nodes = program_.graph_.nodes();
    return best_remover_ ? removed_shares(*best_remover_, nodes) : std::vector<double>(nodes, 1);
  }

  void drop_solver() override { solver_.reset(); }

  void finish() override {
    if (rounds_) {
      program_.games_.add(query_, rounds_->game());
    } else if (solver_) {
      program_.iterates_.add(query_, solver_->snapshot());
    }
  }

 private:
  [[nodiscard]] bool playing() const { return rounds_ && !rounds_->stalled(); }

  [[nodiscard]] Iterate start() const {
    if (rounds_ && rounds_->best()) {
      return sdp_.start_at(*program_.dense_, *rounds_->best(), bracket().upper);
    }
    const Iterate* warm = program_.iterates_.near(query_);
    return warm != nullptr ? *warm : sdp_.cold_start();
  }

  SpectralProgram& program_;
  SpectralCertificate& certificate_;
  SpectralQuery query_;
  SpectralSdp sdp_;
  std::optional<GameRounds> rounds_;
  std::uint64_t played_ = 0;
  std::optional<AdmmSolver> solver_;
  std::optional<Strategy> best_remover_;
};

std::unique_ptr<Evaluation> SpectralProgram::evaluate(std::shared_ptr<Certificate> certificate) {
  return std::make_unique<SpectralEvaluation>(*this, std::move(certificate));
}

}  // namespace

std::unique_ptr<Program> make_spectral_program(Devices& devices, SpectralCertifier& certifier) {
  return std::make_unique<SpectralProgram>(devices, certifier);
}

}  // namespace nodeveil
