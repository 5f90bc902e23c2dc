#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/admm_solver.hpp"
#include "trusted/certify/certificate.hpp"
#include "trusted/sample/tightness.hpp"

namespace nodeveil {

/// What would be enough: a bracket that leaves out the threshold, or else a tight one.
struct Goal {
  std::optional<double> threshold = std::nullopt;
  Tightness tight = {0};
  /// In a release, a lower bound should also come about this near the score, to raise the floor.
  Tightness resolution = {HUGE_VAL};
  std::optional<Tightness> fit = std::nullopt;  ///< What will be asked if it is accepted.
  bool floor_only = false;                      ///< A higher floor is all that is wanted.
};

/// The search on one candidate. A round is `prepare`, some iterations of its solver, then
/// `certify`. Rounds of several may run at once, so the program changes only in `finish`.
class Evaluation {
 public:
  explicit Evaluation(std::shared_ptr<Certificate> certificate)
      : certificate_(std::move(certificate)) {}
  virtual ~Evaluation() = default;

  /// For the first evaluation of a round, on the caller's thread, while no other runs.
  virtual void lead() {}
  /// Returns null if this round needs no ADMM.
  virtual AdmmSolver* prepare() = 0;
  /// How many iterations the last `prepare` ran by itself.
  [[nodiscard]] virtual std::uint64_t prepared_iterations() const { return 0; }
  /// Offers the round's point to the certificate.
  virtual void certify() = 0;
  /// Whether more rounds would raise the floor enough to pay for themselves.
  [[nodiscard]] virtual bool can_raise_floor() const { return false; }
  /// Frees what it holds on a device. The next round makes it again.
  virtual void drop_solver() = 0;
  /// x by node, at the best upper bound so far. Nodes past its end have 0. It is not certified.
  [[nodiscard]] virtual std::vector<double> removed() const = 0;
  /// Leaves its iterate with the program, as a warm start. Ends the evaluation.
  virtual void finish() = 0;

  [[nodiscard]] Certificate& certificate() const { return *certificate_; }
  [[nodiscard]] Bracket bracket() const { return certificate_->bracket(); }
  [[nodiscard]] double gap() const { return certificate_->gap(); }

  Goal goal;

 private:
  std::shared_ptr<Certificate> certificate_;
};

/// The search for one certifier's scores.
class Program {
 public:
  explicit Program(Certifier& certifier) : certifier_(certifier) {}
  virtual ~Program() = default;

  /// How many candidates to take up together.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;
  /// The certificate must be the certifier's, and the evaluation must not outlive the program.
  virtual std::unique_ptr<Evaluation> evaluate(std::shared_ptr<Certificate> certificate) = 0;

  /// Whether a batch's evaluations share their passes over the graph, on a GPU. They must then
  /// take turns on the host, and each round starts with `launch_together`.
  [[nodiscard]] virtual bool shares_passes() const { return false; }
  virtual void launch_together(std::span<Evaluation* const> /*running*/) {}
  /// After a fault, frees all that it holds on the GPUs.
  virtual void drop_gpus() {}

  [[nodiscard]] Certifier& certifier() const { return certifier_; }
  std::unique_ptr<Evaluation> start(Query query) { return evaluate(certifier_.start(query)); }
  [[nodiscard]] double floor(double parameter, double first, double last) const {
    return certifier_.floor(parameter, first, last).value();
  }

 private:
  Certifier& certifier_;
};

}  // namespace nodeveil
