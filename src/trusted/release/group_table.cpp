#include "trusted/release/group_table.hpp"

#include <cmath>
#include <stdexcept>

#include "trusted/sample/laplace.hpp"

namespace nodeveil {
namespace {

double positive(double share) {
  if (!(share > 0 && std::isfinite(share))) throw std::logic_error("a share is not positive");
  return share;
}

/// So that no error can depend on which groups have edges.
void check_form(const TablePlan& plan, std::size_t groups) {
  bool fits = plan.groups == groups && plan.by_pair.size() == groups * groups;
  for (const std::size_t count : plan.by_pair) fits = fits && count < plan.counts.size();
  for (const FlowCount& count : plan.counts) {
    positive(count.rate);
    for (const auto& [group, cap] : count.caps) fits = fits && group < groups && cap <= max_nodes;
  }
  if (!fits) throw std::logic_error("a plan does not fit the groups");
}

}  // namespace

GroupedGraph::GroupedGraph(const Graph& graph, const Roster& roster)
    : roster_(roster), whole_(Adjacency::of(graph)), groups_(roster.groups_in(graph)) {
  if (!roster.secret) return;
  std::vector<std::uint64_t> starts{0};
  std::vector<Node> kept;
  kept.reserve(whole_.entries().size());
  for (Node node = 0; node < whole_.stored(); ++node) {
    for (const Node other : whole_.neighbours(node)) {
      if (groups_[node] != Roster::no_group && groups_[other] != Roster::no_group)
        kept.push_back(other);
    }
    starts.push_back(kept.size());
  }
  trimmed_.emplace(whole_.nodes(), std::move(starts), std::move(kept));
}

std::vector<std::uint64_t> GroupedGraph::doubled_flows(const TablePlan& plan,
                                                       Searches& searches) const {
  const Adjacency& graph = lists();
  std::vector<std::uint64_t> ends(plan.counts.size());
  std::vector<std::vector<CappedNode>> capped(plan.counts.size());
  std::vector<Node> by_group(plan.groups);
  std::vector<Node> degrees(plan.counts.size());
  for (Node node = 0; node < graph.stored(); ++node) {
    if (graph.degree(node) == 0) continue;
    const std::size_t own = groups_[node];
    for (const Node other : graph.neighbours(node)) ++by_group[groups_[other]];
    for (std::size_t group = 0; group < plan.groups; ++group)
      degrees.at(plan.count_of(own, group)) += std::exchange(by_group[group], 0);
    for (std::size_t group = 0; group < plan.groups; ++group) {
      const std::size_t count = plan.count_of(own, group);
      const Node degree = std::exchange(degrees[count], 0);
      if (degree == 0) continue;
      ends[count] += degree;
      if (const Node cap = plan.counts[count].cap_of(own); degree > cap)
        capped[count].push_back({node, cap});
    }
  }
  std::vector<std::uint64_t> flows(plan.counts.size());
  for (std::size_t count = 0; count < flows.size(); ++count) {
    if (plan.counts[count].caps.empty()) continue;
    const FlowExtension extension(graph, ends[count] / 2, capped[count], [&](Node from, Node to) {
      return plan.count_of(groups_[from], groups_[to]) == count;
    });
    flows[count] = extension.doubled(searches.largest_flow(extension.network()));
  }
  return flows;
}

void PrivateTable::spend(const mpq_class& share) {
  spent_ += share;
  if (spent_ > 1) throw std::logic_error("a table's plan would spend more than epsilon");
}

double PrivateTable::with_noise(std::uint64_t value, double rate) {
  const mpz_class noisy = value + discrete_laplace(mpq_class(rate) * epsilon_ / 2, random_);
  const mpz_class limit = mpz_class(1) << 64;  // So that it has a double, at any epsilon.
  return std::clamp<mpz_class>(noisy, -limit, limit).get_d();
}

CountDraw PrivateTable::draw_total(std::uint64_t nodes, double share, double prior_power) {
  spend(positive(share));
  return draw_count(graph_.lists(),
                    {std::clamp<std::uint64_t>(nodes, 1, max_nodes),
                     {epsilon_, share},
                     std::nullopt,
                     positive(prior_power)},
                    searches_, random_);
}

// A node that moves changes two sizes by 1.
std::vector<double> PrivateTable::noisy_sizes(double share) {
  spend(positive(share));
  std::vector<double> sizes;
  for (const std::uint64_t size : graph_.roster().sizes) sizes.push_back(with_noise(size, share));
  return sizes;
}

std::vector<double> PrivateTable::noisy_flows(const TablePlan& plan) {
  check_form(plan, graph_.roster().names.size());
  spend(plan.cost<mpq_class>(graph_.roster().secret));
  std::vector<double> flows;
  for (const std::uint64_t doubled : graph_.doubled_flows(plan, searches_))
    flows.push_back(with_noise(doubled, plan.counts[flows.size()].rate) / 2);
  return flows;
}

}  // namespace nodeveil
