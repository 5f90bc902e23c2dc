#include "search/cap/cap_program.hpp"

#include <cmath>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "search/cap/cap_lp.hpp"
#include "search/cap/cap_strategies.hpp"
#include "search/cap/imputing_descent.hpp"

namespace nodeveil {
namespace {

using SharedSet = std::shared_ptr<const WorkingSet>;

constexpr Node first_set_size = 16;
constexpr Node first_screening_size = 64;
// A node with this many times the cap joins the set without waiting to fail a check.
constexpr double hub_multiple = 4;
constexpr std::uint64_t cap_round_length = 5;
// Its steps cost about twice what their certificates do.
constexpr std::uint64_t least_descent_round = 40;
// A bracket that these steps of descent have not closed needs digits that ADMM finds sooner.
constexpr std::uint64_t most_descent_steps = 5000;
constexpr std::size_t cap_batch_size = 4;

class CapProgram final : public Program {
 public:
  CapProgram(Devices& devices, CapCertifier& certifier)
      : Program(certifier), devices_(devices), caps_(certifier) {}

  [[nodiscard]] std::size_t batch_size() const override {
    // Candidates that need the descent do better in turn, each starting from the last.
    const bool descends = !solved_.empty() && solved_.front().query.imputed;
    return devices_.batch_size(descends ? 1 : cap_batch_size);
  }
  std::unique_ptr<Evaluation> evaluate(std::shared_ptr<Certificate> certificate) override;

 private:
  friend class CapEvaluation;

  struct Solved {
    CapQuery query;
    SharedSet set;
    CapPoint point;
  };

  struct Built {
    SharedSet set;
    CapQuery query;
    std::shared_ptr<const SparseOperator> matrix;
  };

  [[nodiscard]] const DegreeRanking& ranking() const { return caps_.ranking(); }

  void enlarge_core() {
    caps_.enlarge_core();
    sets_.clear();
  }

  /// At least `nodes` nodes of highest degree, or all. Sizes come from a fixed series, to share the
  /// sets.
  SharedSet top_nodes(std::uint64_t nodes) {
    std::uint64_t size = first_set_size;
    while (size < nodes) size += size / 2;
    size = std::min<std::uint64_t>(size, ranking().size());
    const std::scoped_lock lock(sets_mutex_);
    SharedSet& set = sets_[size];
    if (!set) set = std::make_shared<WorkingSet>(ranking(), ranking().nodes().first(size));
    return set;
  }

  /// Candidates with one set and cap differ only in the offset, so they share the matrix.
  Problem problem(const CapLp& lp, const SharedSet& set, CapQuery query) {
    std::unique_lock lock(sets_mutex_);
    auto matrix = last_matrix_.set == set && last_matrix_.query.cap == query.cap &&
                          last_matrix_.query.imputed == query.imputed
                      ? last_matrix_.matrix
                      : nullptr;
    lock.unlock();
    if (!matrix) matrix = lp.matrix();
    lock.lock();
    last_matrix_ = {set, query, matrix};
    lock.unlock();
    return lp.problem(matrix);
  }

  Devices& devices_;
  CapCertifier& caps_;
  std::mutex sets_mutex_;
  std::map<std::uint64_t, SharedSet> sets_;
  Built last_matrix_;
  std::deque<Solved> solved_;  // The latest batch's worth.
};

/// First tries simple strategies on ever larger sets, up to one that can hold the solution. Then
/// runs the solver there, and grows the set where the checks fail outside it. If the set is
/// already a whole core, it starts again on a larger one.
class CapEvaluation final : public Evaluation {
 public:
  CapEvaluation(CapProgram& program, std::shared_ptr<Certificate> certificate)
      : Evaluation(std::move(certificate)),
        program_(program),
        certificate_(dynamic_cast<CapCertificate&>(Evaluation::certificate())),
        query_(certificate_.query()) {}

  // A later candidate waits, since an earlier one may be accepted.
  void lead() override {
    if (needs_larger_core_ && is_current(*set_)) program_.enlarge_core();
  }

  AdmmSolver* prepare() override {
    if (needs_larger_core_ && !is_current(*set_)) start_again();
    if (needs_larger_core_ || !screened_ || set_->size == 0) return nullptr;
    if (query_.imputed && descended_ < most_descent_steps) {
      descent_round_ = least_descent_round + descended_ / 8;
      descended_ += descent_round_;

      point_ = descend_imputing(*set_, query_, point_, descent_round_);
      return nullptr;
    }
    descent_round_ = 0;
    if (!solver_) {
      lp_.emplace(*set_, query_);
      solver_.emplace(program_.devices_, program_.problem(*lp_, set_, query_),
                      lp_->iterate_from(point_), cap_round_length);
    }
    return &*solver_;
  }

  [[nodiscard]] std::uint64_t prepared_iterations() const override { return descent_round_; }

  void certify() override {
    if (needs_larger_core_) return;
    if (solver_) point_ = lp_->point_of(*solver_);
    if (solver_ || descent_round_ > 0) {
      check_point();
    } else {
      screen();
    }
  }

  [[nodiscard]] std::vector<double> removed() const override {
    std::vector<double> by_node(program_.ranking().known().stored());
    if (!best_set_) {
      for (const Node node : program_.ranking().nodes()) by_node[node] = 1;
    }
    for (std::size_t place = 0; place < best_removed_.size(); ++place) {
      by_node[best_set_->members[place]] = on_grid(best_removed_[place]);
    }
    return by_node;
  }

  void drop_solver() override { solver_.reset(); }

  void finish() override {
    if (!solver_ && descended_ == 0) return;
    if (program_.solved_.size() == cap_batch_size) program_.solved_.pop_back();
    program_.solved_.push_front({query_, set_, std::move(point_)});
  }

 private:
  [[nodiscard]] bool is_current(const WorkingSet& set) const {
    return &set.ranking == &program_.ranking();
  }
  [[nodiscard]] bool holds_all_known() const { return set_->size == set_->ranking.size(); }

  void start_again() {
    solver_.reset();
    set_.reset();
    point_ = {};
    descent_round_ = 0;
    screened_ = needs_larger_core_ = false;
  }

  /// The hubs, and enough nodes to shed the edges above t.
  [[nodiscard]] std::uint64_t top_nodes_needed() const {
    const DegreeRanking& graph = program_.ranking();
    // The imputing score pays for a surplus as it is, and never sheds it by removing nodes.
    double surplus = query_.imputed ? 0 : static_cast<double>(graph.edges()) - query_.edges;
    std::uint64_t count = 0;
    for (const Node node : program_.ranking().nodes()) {
      const double limit = count < first_screening_size ? query_.cap : hub_multiple * query_.cap;
      if (graph.degree(node) <= limit && surplus <= 0) break;
      // A small set counts half of each degree, to have nodes to spare. A large one grows later.
      surplus -= graph.degree(node) / (count < first_screening_size ? 2.0 : 1.0);
      ++count;
    }
    return count;
  }

  void screen() {
    if (!set_) needed_ = top_nodes_needed();
    if (set_ && !has_top_nodes() && holds_all_known()) return grow({}, 0);
    if (!set_ || !has_top_nodes()) {
      const std::uint64_t next = set_ ? 4 * std::uint64_t{set_->size} : first_screening_size;
      set_ = program_.top_nodes(
          std::min(next, std::max<std::uint64_t>(needed_, set_ ? set_->size + 1 : 0)));
      try_simple_duals();
      // A check of the nodes above the cap can cost a pass over the graph, so it may wait a round.
      if (!has_top_nodes() || set_->top_outside_degree > query_.cap) return;
    }
    if (start_from_solved()) return;
    point_.primal = shed_optional_edges(*set_, query_, simple_primal(*set_, query_));
    CapUpperBound upper = check_primal(point_.primal);
    point_.budget = upper.within_set;
    screened_ = upper.value - upper.within_set < gap() / 100;
    if (screened_) return;
    grow(std::move(upper.failures), 3 * std::size_t{set_->size});
    try_simple_duals();
  }

  [[nodiscard]] bool has_top_nodes() const { return set_->size >= needed_ && leaves_room(*set_); }

  [[nodiscard]] bool leaves_room(const WorkingSet& set) const {
    return query_.imputed || static_cast<double>(set.outside_edges) <= query_.edges;
  }

  void try_simple_duals() {
    double best = -1;
    for (CapDual& dual : simple_duals(*set_, query_)) {
      const double value = certificate_.check_dual(*set_, dual).line.at(query_);
      if (value > best) point_.dual = std::move(dual);
      best = std::max(best, value);
    }
  }

  /// Takes the nearest solution as the start, if its score must be close to this one.
  bool start_from_solved() {
    // Descent gains even from a far start, where ADMM does better from the simple strategies.
    double distance = 2 + bracket().lower * (query_.imputed ? 3 : 0.2);
    const double cap_reach = query_.cap * (query_.imputed ? 0.3 : 0.05);
    for (const CapProgram::Solved& solved : program_.solved_) {
      const double apart = std::abs(solved.query.edges - query_.edges) / query_.cap;
      if (apart >= distance || std::abs(solved.query.cap - query_.cap) > cap_reach ||
          !leaves_room(*solved.set) || !is_current(*solved.set)) {
        continue;
      }
      distance = apart;
      set_ = solved.set;
      point_ = solved.point;
      screened_ = true;
    }
    return screened_;
  }

  void check_point() {
    CapUpperBound upper = check_primal(shed_optional_edges(*set_, query_, point_.primal));
    CapLowerBound lower = certificate_.check_dual(*set_, point_.dual);
    const double lost_below = lower.within_set - lower.line.at(query_);
    const double lost_above = upper.value - upper.within_set;
    // Grow once the outside nodes, and not the iterate, are what keeps the bracket open.
    const double gap_within = std::min(bracket().upper, upper.within_set) - lower.within_set;
    if ((holds_all_known() && set_->ranking.unseen_degree() == 0) || gap_within > gap() / 2) return;
    if (lost_below + lost_above <= gap() / 2) return;
    // A step of descent is cheap, and a set that grows by a few failures at a time would creep.
    if (descent_round_ > 0) return grow({}, 2 * std::size_t{set_->size});
    grow(std::move(lost_below > lost_above ? lower.failures : upper.failures), set_->size / 2 + 1);
  }

  /// Adds up to `most` of the worst failures or, if there are none, of the nodes of highest degree.
  void grow(std::vector<NodeLoad> failures, std::size_t most) {
    needs_larger_core_ = holds_all_known() && set_->ranking.unseen_degree() > 0;
    if (needs_larger_core_) return;
    std::stable_sort(failures.begin(), failures.end(),
                     [](NodeLoad a, NodeLoad b) { return a.load > b.load; });
    std::vector<Node> members = set_->members;
    for (const NodeLoad failure : failures) members.push_back(failure.node);
    for (const Node node : set_->ranking.nodes()) {
      if (!failures.empty() || members.size() == set_->size + most) break;
      if (set_->places[node] == set_->size) members.push_back(node);
    }
    members.resize(std::min(members.size(), set_->size + most));
    solver_.reset();
    set_ = std::make_shared<WorkingSet>(set_->ranking, members);
  }

  CapUpperBound check_primal(const CapPrimal& primal) {
    const double before = bracket().upper;
    CapUpperBound upper = certificate_.check_primal(*set_, primal);
    if (upper.value < before) {
      best_set_ = set_;
      best_removed_ = primal.removed;
    }
    return upper;
  }

  CapProgram& program_;
  CapCertificate& certificate_;
  CapQuery query_;
  std::uint64_t needed_ = 0;
  SharedSet set_;
  bool screened_ = false;
  bool needs_larger_core_ = false;
  CapPoint point_;
  std::uint64_t descent_round_ = 0;  // Its steps, if the last round was not for ADMM.
  std::uint64_t descended_ = 0;
  std::optional<CapLp> lp_;
  std::optional<AdmmSolver> solver_;
  SharedSet best_set_;
  std::vector<double> best_removed_;
};

std::unique_ptr<Evaluation> CapProgram::evaluate(std::shared_ptr<Certificate> certificate) {
  return std::make_unique<CapEvaluation>(*this, std::move(certificate));
}

}  // namespace

std::unique_ptr<Program> make_cap_program(Devices& devices, CapCertifier& certifier) {
  return std::make_unique<CapProgram>(devices, certifier);
}

}  // namespace nodeveil
