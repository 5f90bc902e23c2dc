#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "nodeveil/score.hpp"
#include "solver/lane.hpp"

namespace nodeveil {

struct Query {
  double parameter = 0;  ///< The cap, or the tolerance.
  double edges = 0;
};

/// The work on one candidate. A round is `prepare`, a stretch of its lane, then `certify`.
/// Rounds of several may run at once, so the program changes only in `bank`.
class Evaluation {
 public:
  explicit Evaluation(Bracket known) : bracket_(known) {}
  virtual ~Evaluation() = default;

  /// Returns null if this round needs no solver.
  virtual Lane* prepare() = 0;
  /// How many iterations the last `prepare` ran by itself.
  [[nodiscard]] virtual std::uint64_t prepared_iterations() const { return 0; }
  virtual void certify() = 0;
  /// Frees the lane, if there is one. The next round makes another.
  virtual void drop_lane() = 0;
  /// x by node, at the best upper bound so far. Nodes past its end have 0. It is not certified.
  [[nodiscard]] virtual std::vector<double> removed() const = 0;
  /// Gives its certificates and its iterate to the program. Ends the evaluation.
  virtual void bank() = 0;

  [[nodiscard]] Bracket bracket() const { return bracket_; }
  [[nodiscard]] double gap() const { return bracket_.upper - bracket_.lower; }

 protected:
  // Only certified bounds may come here. Not a number changes nothing.
  void raise_lower(double lower) { bracket_.lower = std::max(bracket_.lower, lower); }
  void drop_upper(double upper) { bracket_.upper = std::min(bracket_.upper, upper); }

 private:
  Bracket bracket_;
};

/// One score on one graph, with all that has been certified about it.
class Program {
 public:
  virtual ~Program() = default;

  /// A certified lower bound on the score at every edge count from `first` to `last`.
  [[nodiscard]] virtual double floor(double parameter, double first, double last) const = 0;
  /// How many candidates to take up together.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;
  /// The evaluation must not outlive the program.
  virtual std::unique_ptr<Evaluation> start(Query query) = 0;
};

}  // namespace nodeveil
