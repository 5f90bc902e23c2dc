#include "score/spectral_program.hpp"

#include <cmath>
#include <deque>
#include <optional>
#include <utility>

#include "score/spectral_sdp.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t kept_starts = 3;
constexpr std::uint64_t spectral_stretch = 10;
constexpr std::size_t spectral_batch_size = 2;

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

  /// The nearest solved candidate's iterate, if the scores can differ by only a few nodes in 100.
  [[nodiscard]] const Iterate* warm_start(SpectralQuery query) const {
    const Iterate* nearest = nullptr;
    double distance = 0.05 * static_cast<double>(graph_.nodes());
    for (const auto& [solved, iterate] : starts_) {
      const double apart = std::abs(solved.edges - query.edges) / query.tolerance;
      if (apart > distance) continue;
      distance = apart;
      nearest = &iterate;
    }
    return nearest;
  }

  Devices& devices_;
  const Adjacency& graph_;
  std::shared_ptr<const DenseGraph> dense_;
  std::vector<TesterBound> bounds_;
  std::deque<std::pair<SpectralQuery, Iterate>> starts_;
};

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
    if (!lane_) {
      const Iterate* warm = program_.warm_start(query_);
      lane_.emplace(program_.devices_, sdp_.problem(program_.dense_),
                    warm != nullptr ? *warm : sdp_.cold_start(), spectral_stretch);
    }
    return &*lane_;
  }

  void certify() override {
    const SpectralPoint point = sdp_.point_of(*lane_);
    const Adjacency& graph = program_.graph_;
    std::array<double, 2> uppers{};
    TesterBound lower;
    program_.devices_.host().for_each(3, [&](std::size_t part) {
      if (part == 2) {
        lower = certify_testers(graph, query_, point.testers, point.first_share, point.lower_hint);
      } else {
        uppers[part] = certify_remover(graph, query_, point.remover, part == 0 ? 1 : -1,
                                       point.upper_hints[part]);
      }
    });
    const double upper = std::max(uppers[0], uppers[1]);
    if (upper < bracket().upper) best_remover_ = point.remover;
    drop_upper(upper);
    raise_lower(lower.over(query_.tolerance, query_.edges, query_.edges));
    if (lower.value > (best_ ? best_->value : 0)) best_ = lower;
  }

  [[nodiscard]] std::vector<double> removed() const override {
    const std::size_t nodes = program_.graph_.nodes();
    return best_remover_ ? removed_shares(*best_remover_, nodes) : std::vector<double>(nodes, 1);
  }

  void drop_lane() override { lane_.reset(); }

  void bank() override {
    if (best_) program_.bounds_.push_back(*best_);
    if (!lane_) return;
    if (program_.starts_.size() == kept_starts) program_.starts_.pop_front();
    program_.starts_.emplace_back(query_, lane_->snapshot());
  }

 private:
  SpectralProgram& program_;
  SpectralQuery query_;
  SpectralSdp sdp_;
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
