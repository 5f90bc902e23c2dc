// The options of a release. `plan` and `robust` share some of them.

#include "options/table.hpp"

namespace nodeveil::options {
namespace {

constexpr double most_corruption = 0.5;

void keep_nodes(Settings& to, const std::string& given) {
  to.read.ids_are_public = given == "file";
  to.groups.secret_nodes = given == "secret";
  to.read.set_secret_nodes(to.groups.secret_nodes);
  if (given != "file" && given != "secret") to.read.nodes = Value{"nodes", given}.whole();
}

void keep_group_sizes(Settings& to, const std::vector<std::string>& sizes) {
  if (sizes.empty()) throw OptionError(flag("group-sizes") + " needs at least one size");
  for (const std::string& size : sizes)
    to.group_sizes.push_back(Value{"group-sizes", size}.whole());
}

Type epsilon_type() {
  return number("E", above(0),
                [](auto& to, auto given) { to.plan.epsilon = to.estimate.epsilon = given; });
}

Type cap_type() {
  return whole("D", at_least(1).at_most(max_nodes), [](auto& to, auto given) {
    to.estimate.set_cap(given);
    to.plan.set_cap(given);
  });
}

Type model_type() {
  return choice(model_names(), [](auto& to, auto given) {
    to.estimate.model = to.plan.model = to.robust.model = given;
  });
}

Type corruption_type() {
  return number("ETA", above(0).below(most_corruption), [](auto& to, auto given) {
    to.estimate.corruption = to.plan.corruption = to.robust.corruption = given;
  });
}

}  // namespace

Rows estimate_rows() {
  using enum Command;
  return {
      {"epsilon",
       in_both(estimate),
       epsilon_type(),
       "The privacy cost of this release (required)",
       {checked_when_set()}},
      {"nodes",
       {estimate | robust | score | inspect | convert,
        estimate | robust | score | inspect | convert | read},
       text("N|file|secret", keep_nodes),
       "The public node count; 'file' if the file's ids are public; or 'secret' to keep a declared "
       "count out of a release"},
      {"confidence", in_both(estimate | plan),
       number("P", above(0).below(1),
              [](auto& to, auto given) { to.estimate.set_confidence(to.plan.confidence = given); }),
       "The chance that an interval or an error holds (default: 0.9)"},
      {"cap", in_both(estimate), cap_type(),
       "A public bound on the degrees, for less noise. If it is wrong, the count is biased low"},
      {"ledger", in_both(estimate),
       text("FILE",
            [](auto& to, auto& given) { to.estimate.set_ledger(to.ledger.emplace(given)); }),
       "Spend epsilon from this ledger, or refuse if too little is left"},
      {"budget",
       in_both(create_ledger),
       number("E", above(0), [](auto& to, auto given) { to.budget = given; }),
       "The total epsilon that may be spent",
       {required_option()}},
      {"budget",
       in_library(estimate),
       number("E", above(0), [](auto& to, auto given) { to.budget = given; }),
       "The budget that the ledger must have",
       {needs("ledger")}},
      {"model", in_both(estimate | plan), model_type(),
       "What the graph looks like; it affects accuracy, never privacy (default: any)"},
      {"model", in_both(robust), model_type(), "Either random-graph model", {required_option()}},
      {"spread", in_both(estimate | plan | robust),
       number("R", at_least(1),
              [](auto& to, auto given) {
                to.estimate.spread = to.plan.spread = to.robust.spread = given;
              }),
       "For inhomogeneous: no edge is more than R times as likely as the average"},
      {"corruption", in_both(estimate), corruption_type(),
       "The share of nodes that may be forged. With erdos-renyi it tightens the test that forged "
       "nodes must pass; without it, each can move the count a few times further"},
      {"algorithm", in_both(estimate),
       choice(algorithm_names(), [](auto& to, auto given) { to.estimate.algorithm = given; }),
       "One draw, the paper's two stages, or its first alone (default: joint)"},
      {"constants", in_both(estimate),
       choice(constants_names(), [](auto& to, auto given) { to.estimate.constants = given; }),
       "Ours, or those printed in the paper (default: tuned)"},
      {"insecure-seed", in_both(estimate),
       whole("N", {}, [](auto& to, auto given) { to.estimate.insecure_seed = given; }),
       "Fix the randomness, for tests: the output is NOT private"},
  };
}

Rows plan_and_robust_rows() {
  using enum Command;
  const auto keep_stages = [](auto& to, auto given) {
    to.robust.coarse = given == Algorithm::coarse;
  };
  Names<Algorithm> stages = algorithm_names();
  stages.erase("joint");
  return {
      {"nodes",
       in_both(generate),
       whole("N", {}, [](auto& to, auto given) { to.generate.nodes = given; }),
       "The node count",
       {required_option()}},
      {"nodes", in_both(plan),
       whole("N", at_least(1), [](auto& to, auto given) { to.plan.nodes = given; }),
       "The node count, unless groups give it"},
      {"group-sizes",
       in_both(plan),
       words("N,N,...", keep_group_sizes),
       "Forecast a table by groups of these sizes",
       {excludes("groups")}},
      {"max-degree", in_both(plan),
       whole("D", at_least(1), [](auto& to, auto given) { to.plan.set_max_degree(given); }),
       "For a table: about how many edges the busiest node has"},
      {"degree",
       in_both(plan),
       number("D", {}, [](auto& to, auto given) { to.plan.degree = given; }),
       "The average degree that you expect",
       {required_option()}},
      {"epsilon", in_both(plan), epsilon_type(), "The privacy cost", {checked_when_set()}},
      {"target-error", in_both(plan),
       number("X", {}, [](auto& to, auto given) { to.plan.target_error = given; }),
       "Find the epsilon for this relative error, such as 5%"},
      {"cap", in_both(plan), cap_type(),
       "Forecast a release with this public bound on the degrees"},
      {"corruption", in_both(plan), corruption_type(),
       "Forecast a release that allows for this share of forged nodes, by the worst forger"},
      {"corruption",
       in_both(robust),
       corruption_type(),
       "The share of nodes that may be forged. It sets how precisely the removal is found, and the "
       "share above which the result is flagged",
       {required_option()}},
      {"algorithm", in_tool(robust), choice(stages, keep_stages),
       "Whether a fine stage follows the coarse one (default: two-stage)"},
      // A handle may hold "joint" for its releases.
      {"algorithm", in_library(robust), choice(algorithm_names(), keep_stages),
       "Whether a fine stage follows the coarse one"},
  };
}

}  // namespace nodeveil::options
