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
  return draw_count(graph_.known(),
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
