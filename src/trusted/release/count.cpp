#include "trusted/release/count.hpp"

#include <algorithm>

#include "trusted/release/estimator.hpp"
#include "trusted/sample/laplace.hpp"

namespace nodeveil {

Domain CountPlan::domain() const {
  return any_graph_domain(
      nodes, prior_power.value_or(cap_prior_power(nodes, budget.share * budget.epsilon)));
}

std::uint32_t CountPlan::cap() const {
  return static_cast<std::uint32_t>(
      std::min(public_cap.value_or(nodes), std::max<std::uint64_t>(nodes, 2) - 1));
}

mpq_class CountPlan::laplace_rate() const {
  return mpq_class(budget.share) * mpq_class(budget.epsilon) / (2 * mpq_class(cap()));
}

CountDraw draw_count(const std::shared_ptr<KnownGraph>& graph, const CountPlan& plan,
                     Searches& searches, RandomBits& random) {
  const double epsilon = plan.budget.share * plan.budget.epsilon;
  const std::uint64_t most_edges = plan.nodes * (plan.nodes - 1) / 2;
  if (!plan.public_cap) {
    Estimator estimator(searches, graph, plan.domain(), plan.budget);
    const Candidate drawn = estimator.draw(random);
    return {drawn.count, static_cast<std::uint64_t>(estimator.domain().parameters[drawn.stratum]),
            epsilon, most_edges};
  }
  const FlowExtension extension(*graph, plan.cap());
  const mpz_class doubled = extension.doubled(searches.largest_flow(extension.network())) +
                            discrete_laplace(plan.laplace_rate(), random);
  // A half goes to the even neighbour, which adds no bias.
  const mpz_class rounded = (doubled + (doubled % 4 == 3 ? 1 : 0)) / 2;
  return {std::clamp<mpz_class>(rounded, 0, most_edges).get_ui(), plan.cap(), epsilon, most_edges};
}

}  // namespace nodeveil
