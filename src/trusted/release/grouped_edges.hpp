#pragma once

#include "trusted/read/roster.hpp"
#include "trusted/release/search.hpp"
#include "trusted/release/table_plan.hpp"

namespace nodeveil {

/// The edges whose ends both have a group. Between neighbours they differ at one node.
class GroupedEdges {
 public:
  virtual ~GroupedEdges() = default;

  /// Its names and sizes are all that a table uses.
  [[nodiscard]] virtual const Roster& roster() const = 0;
  [[nodiscard]] virtual std::shared_ptr<KnownGraph> known() const = 0;
  /// Exactly twice each count's flow.
  [[nodiscard]] virtual std::vector<std::uint64_t> doubled_flows(const TablePlan& plan,
                                                                 Searches& searches) const = 0;
};

class GroupedGraph final : public GroupedEdges {
 public:
  /// Throws `InputError` if a public roster lacks an id. The arguments must outlive it.
  GroupedGraph(const Graph& graph, const Roster& roster);

  [[nodiscard]] const Adjacency& lists() const { return trimmed_ ? *trimmed_ : whole_; }
  [[nodiscard]] const Roster& roster() const override { return roster_; }
  [[nodiscard]] std::shared_ptr<KnownGraph> known() const override {
    return std::make_shared<KnownGraph>(lists());
  }
  [[nodiscard]] std::vector<std::uint64_t> doubled_flows(const TablePlan& plan,
                                                         Searches& searches) const override;

 private:
  const Roster& roster_;
  const Adjacency& whole_;
  std::vector<std::uint8_t> groups_;
  std::optional<Adjacency> trimmed_;
};

/// Those of a source. Only a node above its cap limits a flow, so a core of those gives it exactly.
class GroupedSource final : public GroupedEdges {
 public:
  /// The first two arguments must outlive it.
  GroupedSource(const CoreSource& source, const Roster& roster, std::shared_ptr<KnownGraph> known)
      : source_(source), roster_(roster), known_(std::move(known)) {}

  [[nodiscard]] const Roster& roster() const override { return roster_; }
  [[nodiscard]] std::shared_ptr<KnownGraph> known() const override { return known_; }
  [[nodiscard]] std::vector<std::uint64_t> doubled_flows(const TablePlan& plan,
                                                         Searches& searches) const override;

 private:
  const CoreSource& source_;
  const Roster& roster_;
  std::shared_ptr<KnownGraph> known_;
};

/// A source's names and sizes, with no ids. Throws `InputError` if they cannot be a table's.
Roster roster_of(const CoreSource& source);

}  // namespace nodeveil
