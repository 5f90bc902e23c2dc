#include "score/spectral_program.hpp"

#include <optional>
#include <utility>

#include "score/game_rounds.hpp"
#include "score/spectral_sdp.hpp"
#include "score/warm_starts.hpp"

namespace nodeveil {
namespace {

constexpr std::uint64_t spectral_stretch = 10;
constexpr std::size_t spectral_batch_size = 2;
// On fewer nodes, ADMM alone takes a fraction of a second.
constexpr std::uint64_t least_game_nodes = 64;

class SpectralProgram final : public Program {
 public:
  SpectralProgram(Devices& devices, const Adjacency& graph)
      : devices_(devices), graph_(graph), dense_(dense_graph(graph)) {
    devices.expect(size_of(SpectralSdp(graph, {1, 0}).problem(dense_)));
  }

  [[nodiscard]] double floor(double tolerance, double first, double last) const override {
    double best = 0;
    for (const TesterBound& bound : bounds_)
      best = std::max(best, bound.over(tolerance, first, last));
    return best;
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return devices_.batch_size(spectral_batch_size);
  }
  std::unique_ptr<Evaluation> start(Query query) override;

 private:
  friend class SpectralEvaluation;

  Devices& devices_;
  const Adjacency& graph_;
  std::shared_ptr<const DenseGraph> dense_;
  std::vector<TesterBound> bounds_;
  WarmStarts<SpectralGame> games_{16, graph_.nodes()};
  WarmStarts<Iterate> iterates_{3, graph_.nodes()};
};

/// Plays the game while its bracket keeps narrowing, and then goes on by ADMM, which must converge.
class SpectralEvaluation final : public Evaluation {
 public:
  // Removing every node scores n / 2.
  SpectralEvaluation(SpectralProgram& program, SpectralQuery query)
      : Evaluation({program.floor(query.tolerance, query.edges, query.edges),
                    static_cast<double>(program.graph_.nodes()) / 2}),
        program_(program),
        query_(query),
        sdp_(program.graph_, query) {}

  Lane* prepare() override {
    if (!rounds_ && program_.graph_.nodes() >= least_game_nodes) {
      rounds_.emplace(program_.graph_, query_, program_.games_.near(query_));
    }
    played_ = playing() ? rounds_->play() : 0;
    if (playing()) return nullptr;
    if (!lane_) {
      lane_.emplace(program_.devices_, sdp_.problem(program_.dense_), start(), spectral_stretch);
    }
    return &*lane_;
  }

  [[nodiscard]] std::uint64_t prepared_iterations() const override { return played_; }

  void certify() override {
    SpectralPoint point = playing() ? rounds_->game().point() : sdp_.point_of(*lane_);
    const Adjacency& graph = program_.graph_;
    std::array<double, 2> uppers{};
    TesterBound lower;
    program_.devices_.host().share_out(3, [&](std::size_t part) {
      if (part == 0) {
        lower = certify_testers(graph, query_, point.testers, point.first_share, point.lower_hint);
      } else {
        uppers[part - 1] = certify_remover(graph, query_, point.remover, part == 1 ? 1 : -1,
                                           point.upper_hints[part - 1]);
      }
    });
    const double upper = std::max(uppers[0], uppers[1]);
    if (upper < bracket().upper) best_remover_ = point.remover;
    drop_upper(upper);
    raise_lower(lower.over(query_.tolerance, query_.edges, query_.edges));
    if (lower.value > (best_ ? best_->value : 0)) best_ = lower;
    if (playing()) rounds_->review(std::move(point), upper - lower.value, gap());
  }

  [[nodiscard]] std::vector<double> removed() const override {
    const std::size_t nodes = program_.graph_.nodes();
    return best_remover_ ? removed_shares(*best_remover_, nodes) : std::vector<double>(nodes, 1);
  }

  void drop_lane() override { lane_.reset(); }

  void bank() override {
    if (best_) program_.bounds_.push_back(*best_);
    if (rounds_) {
      program_.games_.add(query_, rounds_->game());
    } else if (lane_) {
      program_.iterates_.add(query_, lane_->snapshot());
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
  SpectralQuery query_;
  SpectralSdp sdp_;
  std::optional<GameRounds> rounds_;
  std::uint64_t played_ = 0;
  std::optional<Lane> lane_;
  std::optional<TesterBound> best_;
  std::optional<Strategy> best_remover_;
};

std::unique_ptr<Evaluation> SpectralProgram::start(Query query) {
  return std::make_unique<SpectralEvaluation>(*this, SpectralQuery{query.parameter, query.edges});
}

}  // namespace

std::unique_ptr<Program> make_spectral_program(Devices& devices, const Adjacency& graph) {
  return std::make_unique<SpectralProgram>(devices, graph);
}

}  // namespace nodeveil
