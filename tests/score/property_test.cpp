#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>

#include <cmath>
#include <limits>

#include "search/cap/cap_lp.hpp"
#include "search/grid.hpp"
#include "search/spectral/shift_search.hpp"
#include "search/spectral/spectral_sdp.hpp"
#include "support/graphs.hpp"
#include "support/property.hpp"

namespace nodeveil::test {
namespace {

/// A graph, and the same with one node rewired. Either may have that node as a hub, or isolated.
std::pair<Graph, Graph> pick_neighbours(int max_nodes) {
  const auto nodes = static_cast<Node>(pick(2, max_nodes));
  const auto rewired = static_cast<Node>(pick(0, static_cast<int>(nodes) - 1));
  const double density = pick_share();
  const std::mt19937 shared = pick_generator();
  const auto version = [&] {
    const double own_density = pick(0, 2) / 2.0;
    return graph_where(
        nodes, [&, rest = shared, own = pick_generator()](Node from, Node to) mutable {
          return from == rewired || to == rewired ? std::bernoulli_distribution(own_density)(own)
                                                  : std::bernoulli_distribution(density)(rest);
        });
  };
  Graph first = version();
  return {first, version()};
}

double pick_edges(const Graph& graph) {
  const auto nodes = static_cast<double>(graph.nodes());
  return std::min(std::round(1.5 * pick_share() * static_cast<double>(graph.edges() + 2)),
                  nodes * nodes / 2);
}

double pick_cap(const Graph& graph) { return pick(2, 2 * static_cast<int>(graph.nodes())) / 2.0; }
CapShape pick_shape() { return {std::array{0.0, 0.5, 0.9, 0.99}.at(pick(0, 3)), pick(0, 1) == 0}; }
double pick_tolerance() { return pick(4, 40) / 2.0; }

/// Adds noise of any size, from none to overwhelming, and sometimes values that are not numbers.
void spoil(std::vector<double>& values) {
  const double size = std::array{0.0, 1e-9, 1e-3, 0.1, 10.0, 1e200}.at(pick(0, 5));
  std::mt19937 random = pick_generator();
  for (double& value : values) value += size * std::normal_distribution<double>()(random);
  if (values.empty() || pick(0, 7) > 0) return;
  values[random() % values.size()] = std::numeric_limits<double>::quiet_NaN();
  values[random() % values.size()] = std::numeric_limits<double>::infinity();
}

void claim_within_one(Bracket first, Bracket second) {
  claim_at_most(first.lower, second.upper + 1, "the first score is more than 1 above");
  claim_at_most(second.lower, first.upper + 1, "the second score is more than 1 above");
}

TEST(CapScore, MovesByAtMostOneBetweenNeighbours) {
  check_property(500, [] {
    const auto [first, second] = pick_neighbours(30);
    const double cap = pick_cap(first);
    const CapShape shape = pick_shape();
    const double edges = pick_edges(first);
    claim_within_one(cap_score(first, shape, cap, edges), cap_score(second, shape, cap, edges));
  });
}

TEST(SpectralScore, MovesByAtMostOneBetweenNeighbours) {
  check_property(150, [] {
    const auto [first, second] = pick_neighbours(14);
    const double tolerance = pick_tolerance();
    const double edges = pick_edges(first);
    claim_within_one(spectral_score(first, tolerance, edges),
                     spectral_score(second, tolerance, edges));
  });
}

TEST(SpectralScore, MayRiseAboveAChordButOnlyByItsBend) {
  int above = 0;
  check_property(60, [&] {
    const Graph graph = pick_neighbours(12).first;
    const double tolerance = pick(2, 12) / 2.0;
    const double most = static_cast<double>(graph.nodes() * graph.nodes()) / 2;
    const double first = pick_share() * most;
    const double last = pick_share() * most;
    const double left = spectral_score(graph, tolerance, first).upper;
    const double right = spectral_score(graph, tolerance, last).upper;
    const double excess =
        spectral_score(graph, tolerance, (first + last) / 2).lower - (left + right) / 2;
    above += excess > 0 ? 1 : 0;
    claim_at_most(excess,
                  spectral_bend(graph.nodes(), tolerance) * std::abs(last - first) / 4 *
                      std::max(left, right),
                  "the excess over the chord");
  });
  EXPECT_GT(above, 0);
}

TEST(SpectralScore, AShortRowIsAnIndependentChoice) {
  // Two joined nodes at density 0, each kept by its own fair coin: z = 1/2 and Z_12 = 1/4.
  const Graph graph = complete(2);
  const Strategy coins{1, {0.5, 0.5}};
  EXPECT_EQ(removed_shares(coins, 2), (std::vector{0.5, 0.5}));
  const auto certifier = make_scoring_certifier(Adjacency::of(graph));
  const auto paid = [&](double edges, std::size_t side, double price) {
    SpectralCertificate certificate(*certifier, {1, edges});
    certificate.offer_remover(coins);
    return certificate.check_tester_reply(
        side, dense_hint(certificate.tester_reply(side), {price, price}, 2));
  };
  // The tester keeps both and earns 2 Z_12, so the remover pays (1 + 1/2) / 2.
  EXPECT_NEAR(paid(0, 0, 1), 0.75, 1e-6);
  // At density 1/2, the entries of B o Z sum to 1/4 - 1/2.
  EXPECT_NEAR(paid(1, 1, 0.5), 0.625, 1e-6);
}

TEST(SpectralScore, AnyStrategyBecomesAMomentPair) {
  check_property(2000, [] {
    const int nodes = pick(1, 7);
    const int rank = pick(1, 3);
    Strategy strategy{static_cast<std::size_t>(rank), {}};
    for (int node = 0; node < nodes; ++node) {
      for (int axis = 0; axis < rank; ++axis)
        strategy.rows.push_back(axis == 0 ? pick(-1, 11) / 10.0 : pick(-3, 3) / 10.0);
    }
    const MomentPair pair(strategy, nodes);
    Eigen::MatrixXd moments = Eigen::MatrixXd::Identity(nodes + 1, nodes + 1);
    for (int one = 0; one < nodes; ++one) {
      moments(one + 1, 0) = moments(one + 1, one + 1) = pair.kept(one);
      double squared = 0;
      for (std::size_t axis = 0; axis < pair.rank(); ++axis) {
        const double entry = pair.row(one)[axis];
        squared += entry * entry;
        for (int other = 0; other < one; ++other)
          moments(one + 1, other + 1) += entry * pair.row(other)[axis];
      }
      claim_at_most(squared, pair.kept(one), "a row's squared length");
    }
    claim_at_most(-1e-14, Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(moments).eigenvalues()[0],
                  "the least eigenvalue");
  });
}

TEST(CapScore, AnyIterateOnAnyWorkingSetGivesValidBounds) {
  Devices devices = cpu(1);
  check_property(1000, [&] {
    const Graph graph = pick_neighbours(16).first;
    const DegreeRanking ranking(Adjacency::of(graph));
    if (ranking.size() == 0) return;
    std::vector<Node> members(ranking.nodes().begin(), ranking.nodes().end());
    if (pick(0, 1) == 0) std::shuffle(members.begin(), members.end(), pick_generator());
    members.resize(pick(1, static_cast<int>(ranking.size())));
    const WorkingSet set(ranking, members);
    const CapShape shape = pick_shape();
    const auto query_at = [&](double cap, double edges) {
      const double degree = 2 * edges / static_cast<double>(graph.nodes());
      return CapQuery{cap, shape.discount, edges,
                      shape.imputes ? std::optional(degree) : std::nullopt};
    };
    const double own_cap = pick_cap(graph);
    const CapQuery query = query_at(own_cap, pick_edges(graph));
    const CapLp lp(set, query);
    AdmmSolver solver(devices, lp.problem(lp.matrix()), lp.iterate_from({}));
    for (int round = pick(0, 12); round > 0; --round) solver.advance();
    CapPoint point = lp.point_of(solver);
    std::vector<double> slope{point.dual.slope};
    for (auto* values : {&point.primal.removed, &point.primal.kept, &point.dual.cap_prices,
                         &point.dual.edge_prices, &slope}) {
      if (pick(0, 1) == 0) spoil(*values);
    }
    point.dual.slope = slope.front();

    const Bracket truth = cap_score(graph, shape, query.cap, query.edges);
    const CapLine line = certify_lower(set, query, point.dual).line;
    claim_at_most(truth.lower, certify_upper(set, query, point.primal).value, "upper bound");
    claim_at_most(line.at(query), truth.upper, "lower bound");
    const double cap = pick_cap(graph);
    const double edges = pick_edges(graph);
    claim_at_most(line.over(query_at(cap, std::max(0.0, edges - pick(0, 3))),
                            query_at(cap, edges + pick(0, 3))),
                  cap_score(graph, shape, cap, edges).upper, "lower bound at another candidate");
  });
}

TEST(SpectralScore, AnyIterateGivesValidBounds) {
  Devices devices = cpu(1);
  check_property(200, [&] {
    const Graph graph = pick_neighbours(12).first;
    const Adjacency& adjacency = Adjacency::of(graph);
    const SpectralQuery query{pick_tolerance(), pick_edges(graph)};
    const SpectralSdp sdp(adjacency, query);
    AdmmSolver solver(devices, sdp.problem(dense_graph(adjacency)), sdp.cold_start());
    for (int round = pick(0, 8); round > 0; --round) solver.advance();
    SpectralPoint point = sdp.point_of(solver);
    std::vector<double> share{point.first_share};
    for (auto* values : {&point.remover.rows, &point.testers[0].rows, &point.testers[1].rows,
                         &point.remover_multipliers, &point.tester_multipliers[0],
                         &point.tester_multipliers[1], &share}) {
      if (pick(0, 2) == 0) spoil(*values);
    }
    point.search_steps = pick(0, 20);
    point.first_share = share.front();

    const Bracket truth = spectral_score(graph, query.tolerance, query.edges);
    const auto certifier = make_scoring_certifier(adjacency);
    SpectralCertificate certificate(*certifier, {query.tolerance, query.edges});
    const Bracket found = certify_densely(devices.host(), certificate, point);
    claim_at_most(truth.lower, found.upper, "upper bound");
    claim_at_most(found.lower, truth.upper, "lower bound");
    certificate.share_bounds();
    const double tolerance = pick(0, 1) == 0 ? query.tolerance : pick_tolerance();
    const double edges = pick_edges(graph);
    claim_at_most(
        certifier->floor(tolerance, std::max(0.0, edges - pick(0, 3)), edges + pick(0, 3)).value(),
        spectral_score(graph, tolerance, edges).upper, "lower bound over a range");
  });
}

}  // namespace
}  // namespace nodeveil::test
