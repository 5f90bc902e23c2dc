#include "score/cap_program.hpp"

#include <cmath>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "score/cap_lp.hpp"
#include "score/cap_strategies.hpp"

namespace nodeveil {
namespace {

constexpr Node first_set_size = 16;
constexpr Node first_screening_size = 64;
// In caps. Further from the last solved count, the simple strategies are the better start.
constexpr double warm_start_reach = 2;
constexpr int cap_stretch = 5;

class CapProgram final : public Program {
 public:
  CapProgram(Backend& backend, const Adjacency& graph, double discount)
      : backend_(backend), ranking_(graph), discount_(discount) {}

  [[nodiscard]] double floor(double cap, double first, double last) const override {
    double best = 0;
    for (const CapLine& line : lines_) {
      best = std::max(best, line.at(cap, line.slope > 0 ? first : last));
    }
    return best;
  }

  std::unique_ptr<Evaluation> start(Query query) override;

 private:
  friend class CapEvaluation;

  /// A set of at least `nodes` nodes, or of all. Sizes come from a ladder, so sets are shared.
  const WorkingSet& set_of(std::uint64_t nodes) {
    std::uint64_t size = first_set_size;
    while (size < nodes) size += size / 2;
    const auto held = static_cast<Node>(std::min<std::uint64_t>(size, ranking_.size()));
    const std::scoped_lock lock(sets_mutex_);
    return sets_.try_emplace(held, ranking_, held).first->second;
  }

  Backend& backend_;
  DegreeRanking ranking_;
  double discount_;
  std::mutex sets_mutex_;
  std::map<Node, WorkingSet> sets_;
  std::vector<CapLine> lines_;
  std::optional<std::pair<CapQuery, CapPoint>> last_solved_;
};

/// First tries simple strategies on ever larger sets, up to one that can hold the solution. Then
/// runs the solver there, and grows the set while the check fails outside it.
class CapEvaluation final : public Evaluation {
 public:
  CapEvaluation(CapProgram& program, CapQuery query)
      : Evaluation({program.floor(query.cap, query.edges, query.edges),
                    remove_all_bound(program.ranking_, query)}),
        program_(program),
        query_(query) {}

  Lane* prepare() override {
    if (!screened_ || program_.ranking_.size() == 0) return nullptr;
    if (!lane_) {
      lp_.emplace(*set_, query_);
      lane_.emplace(program_.backend_, lp_->problem(program_.backend_), lp_->iterate_from(point_),
                    cap_stretch);
    }
    return &*lane_;
  }

  void certify() override {
    if (lane_) {
      check_iterate();
    } else {
      screen();
    }
  }

  void bank() override {
    if (best_line_) program_.lines_.push_back(*best_line_);
    if (lp_) program_.last_solved_.emplace(query_, std::move(point_));
  }

 private:
  /// The nodes above the cap, and enough to shed the edges above t, with some to spare.
  [[nodiscard]] std::uint64_t nodes_needed() const {
    const DegreeRanking& ranking = program_.ranking_;
    double surplus = static_cast<double>(ranking.graph().edges()) - query_.edges;
    Node rank = 0;
    for (; rank < ranking.size() && (ranking.degree(rank) > query_.cap || surplus > 0); ++rank) {
      surplus -= ranking.degree(rank) / 2.0;
    }
    return std::uint64_t{rank} + 1;
  }

  void screen() {
    const std::uint64_t needed = nodes_needed();
    const std::uint64_t next =
        set_ != nullptr ? 4 * std::uint64_t{set_->size} : first_screening_size;
    set_ = &program_.set_of(std::min(needed, next));
    screened_ = needed <= set_->size || set_->size == program_.ranking_.size();
    double best = -1;
    for (CapDual& dual : simple_duals(*set_, query_)) {
      const CapLine line = certify_lower(*set_, query_, dual).line;
      if (adopt(line) > best) {
        best = line.at(query_.cap, query_.edges);
        point_.dual = std::move(dual);
      }
    }
    if (!screened_) return;
    point_.primal = shed_optional_edges(*set_, query_, simple_primal(*set_, query_));
    point_.budget = certify_upper(*set_, query_, point_.primal);
    drop_upper(point_.budget);
    const auto& last = program_.last_solved_;
    if (last && last->first.cap == query_.cap &&
        std::abs(last->first.edges - query_.edges) < warm_start_reach * query_.cap) {
      point_ = last->second;
      set_ = &program_.set_of(std::max<std::uint64_t>(set_->size, point_.primal.removed.size()));
    }
  }

  void check_iterate() {
    point_ = lp_->point_of(*lane_);
    drop_upper(certify_upper(*set_, query_, shed_optional_edges(*set_, query_, point_.primal)));
    const CapLowerBound lower = certify_lower(*set_, query_, point_.dual);
    const double lost_outside = lower.within_set - adopt(lower.line);
    // Grow once the outside nodes, and not the iterate, are what keeps the bracket open.
    if (set_->size < program_.ranking_.size() && lost_outside > gap() / 2 &&
        bracket().upper - lower.within_set < gap() / 2) {
      set_ = &program_.set_of(std::uint64_t{set_->size} + 1);
      lane_.reset();
    }
  }

  /// Returns the line's value at this query.
  double adopt(const CapLine& line) {
    const double value = line.at(query_.cap, query_.edges);
    if (value > bracket().lower) best_line_ = line;
    raise_lower(value);
    return value;
  }

  CapProgram& program_;
  CapQuery query_;
  const WorkingSet* set_ = nullptr;
  bool screened_ = false;
  CapPoint point_;
  std::optional<CapLp> lp_;
  std::optional<Lane> lane_;
  std::optional<CapLine> best_line_;
};

std::unique_ptr<Evaluation> CapProgram::start(Query query) {
  return std::make_unique<CapEvaluation>(*this, CapQuery{query.parameter, discount_, query.edges});
}

}  // namespace

std::unique_ptr<Program> make_cap_program(Backend& backend, const Adjacency& graph,
                                          double discount) {
  return std::make_unique<CapProgram>(backend, graph, discount);
}

}  // namespace nodeveil
