#pragma once

#include "trusted/release/count.hpp"
#include "trusted/release/grouped_edges.hpp"

namespace nodeveil {

/// All that a table's planner sees of the data. Shares are parts of the release's epsilon.
class TableQueries {
 public:
  virtual ~TableQueries() = default;

  /// The default draw of all the edges, with its own prior. `nodes` need only be about right.
  virtual CountDraw draw_total(std::uint64_t nodes, double share, double prior_power) = 0;
  /// Each group's size, with noise of scale 2 / (share epsilon).
  virtual std::vector<double> noisy_sizes(double share) = 0;
  virtual std::vector<double> noisy_flows(const TablePlan& plan) = 0;
};

/// Answers queries while their shares add up to at most 1, and throws `std::logic_error` at the
/// first that would pass it. Each is private at its share, so together they are at epsilon, however
/// a planner chooses them from the answers so far.
class PrivateTable final : public TableQueries {
 public:
  PrivateTable(const GroupedEdges& graph, double epsilon, Searches& searches, RandomBits& random)
      : graph_(graph), epsilon_(epsilon), searches_(searches), random_(random) {}

  CountDraw draw_total(std::uint64_t nodes, double share, double prior_power) override;
  std::vector<double> noisy_sizes(double share) override;
  std::vector<double> noisy_flows(const TablePlan& plan) override;

 private:
  void spend(const mpq_class& share);
  /// Plus discrete Laplace noise of scale 2 / (rate epsilon).
  double with_noise(std::uint64_t value, double rate);

  const GroupedEdges& graph_;
  double epsilon_;
  Searches& searches_;
  RandomBits& random_;
  mpq_class spent_;
};

}  // namespace nodeveil
