#pragma once

#include "trusted/read/roster.hpp"
#include "trusted/release/count.hpp"
#include "trusted/release/table_plan.hpp"

namespace nodeveil {

/// The edges whose ends both have a group. Between neighbours they differ at one node.
class GroupedGraph {
 public:
  /// Throws `InputError` if a public roster lacks an id. The arguments must outlive it.
  GroupedGraph(const Graph& graph, const Roster& roster);

  [[nodiscard]] const Roster& roster() const { return roster_; }
  [[nodiscard]] const Adjacency& lists() const { return trimmed_ ? *trimmed_ : whole_; }
  /// Exactly twice each count's flow.
  [[nodiscard]] std::vector<std::uint64_t> doubled_flows(const TablePlan& plan,
                                                         Searches& searches) const;

 private:
  const Roster& roster_;
  const Adjacency& whole_;
  std::vector<std::uint8_t> groups_;
  std::optional<Adjacency> trimmed_;
};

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
  PrivateTable(const GroupedGraph& graph, double epsilon, Searches& searches, RandomBits& random)
      : graph_(graph), epsilon_(epsilon), searches_(searches), random_(random) {}

  CountDraw draw_total(std::uint64_t nodes, double share, double prior_power) override;
  std::vector<double> noisy_sizes(double share) override;
  std::vector<double> noisy_flows(const TablePlan& plan) override;

 private:
  void spend(const mpq_class& share);
  /// Plus discrete Laplace noise of scale 2 / (rate epsilon).
  double with_noise(std::uint64_t value, double rate);

  const GroupedGraph& graph_;
  double epsilon_;
  Searches& searches_;
  RandomBits& random_;
  mpq_class spent_;
};

}  // namespace nodeveil
