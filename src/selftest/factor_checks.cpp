#include <numeric>
#include <random>

#include "search/spectral/backend_steps.hpp"
#include "search/spectral/best_reply.hpp"
#include "selftest/operation_checks.hpp"
#include "trusted/read/edge_collector.hpp"

namespace nodeveil {
namespace {

// The fewest whose totals a GPU adds up in two stages, made odd.
constexpr Node two_stage_nodes = 2053;
constexpr std::array degrees{7.0, 8.0, 9.0};

/// A sparse random graph with one hub. Its last nodes are isolated.
Adjacency lopsided_graph(Node nodes) {
  std::mt19937 random(1);
  EdgeCollector rows;
  const Node joined = nodes - nodes / 16;
  for (Node node = 1; node < joined; ++node) {
    rows.add(0, node);
    for (int edge = 0; edge < 4; ++edge) rows.add(node, static_cast<Node>(random() % joined));
  }
  GraphSource ignored;
  return rows.finish(nodes, ignored);
}

/// Some games in one pass, and then a reply of each kind in the last.
OperationCheck game_check(const char* name, Node nodes, std::uint32_t rank) {
  // Single precision is summed in another order, and a node near a tie then moves another way.
  return {
      name, nodes, 2e-3, [=](const std::shared_ptr<Backend>& backend) {
        const Adjacency graph = lopsided_graph(nodes);
        const auto device = std::make_shared<FactorDevice>(backend, sparse_graph(graph));
        std::vector<SpectralGame> games;
        const std::size_t count = rank > 2 * least_rank || nodes == two_stage_nodes ? 1 : 3;
        for (const double degree : std::span(degrees).first(count)) {
          games.emplace_back(device, SpectralQuery{8, std::min<double>(degree, nodes) * nodes / 2});
          while (games.back().rank() < rank) games.back().double_rank();
        }
        std::vector<SpectralGame*> pass(count);
        std::iota(pass.begin(), pass.end(), games.data());
        SpectralGame::launch(pass, 2);
        std::vector<double> results;
        for (SpectralGame& game : games) {
          game.review();
          results.push_back(game.value());
          for (const Strategy& strategy : game.strategies())
            results.insert(results.end(), strategy.rows.begin(), strategy.rows.end());
        }
        for (const Player player : {Player::remover, Player::deficit_tester}) {
          BestReply reply(games.back(), player);
          reply.start(1);
          if (rank < most_rank || player != Player::remover) reply.ascend();
          results.push_back(reply.likely_bound());
          const Buffer vector = backend->copy_of(std::span(results).last(nodes));
          const Buffer product = backend->allocate(nodes);
          device->kernels->multiply(reply.view().matrix, vector.get(), product.get());
          for (const double entry : backend->fetch(product.get(), nodes))
            results.push_back(100 * entry);
        }
        return results;
      }};
}

/// A reply's raised dual multipliers, and a sweep after the game has tilted towards that reply.
OperationCheck multiplier_check(Node nodes) {
  return {"dual multipliers", nodes, 2e-3, [=](const std::shared_ptr<Backend>& backend) {
            const Adjacency graph = lopsided_graph(nodes);
            SpectralGame game(std::make_shared<FactorDevice>(backend, sparse_graph(graph)),
                              {8, 4.0 * nodes});
            game.play(2);
            BestReply reply(game, Player::surplus_tester);
            reply.start(1);
            reply.ascend();
            const AscentView& view = reply.view();
            const RaisedMultipliers raised{
                view.multipliers, {view.previous, least_rank}, view.scales, 0.1, 1};
            const std::size_t size = nodes;
            const Buffer found = backend->allocate(3 * size + 1);
            backend->run(StartHint{raised, view.linear, found.get(), found.get() + size,
                                   found.get() + 2 * size},
                         size);
            backend->sum(CostOfRaise{raised}, size, found.get() + 3 * size);
            std::vector<double> results = backend->fetch(found.get(), 3 * size + 1);
            game.lean_towards(Player::surplus_tester, view.rows);
            game.play(1);
            game.hedge(0.5F);
            const std::vector<double> rows = game.strategies()[1].rows;
            results.insert(results.end(), rows.begin(), rows.end());
            return results;
          }};
}

/// A true claim and a false one, with all that the tests left on the device.
OperationCheck chebyshev_check(Node nodes) {
  return {
      "the certificate's test", nodes, 1e-12, [=](const std::shared_ptr<Backend>& backend) {
        const Adjacency graph = lopsided_graph(nodes);
        FactorDevice device(backend, sparse_graph(graph));
        const std::span<const float> rows =
            generic_directions().first(std::size_t{nodes} * least_rank);
        const MomentPair pair({least_rank, {rows.begin(), rows.end()}}, nodes);
        const Threads threads(1);
        const ScaledOperator matrix({graph, 0.02, {{&pair, 1}}, {}, 0}, std::vector(nodes, 1.0),
                                    threads);
        BackendSteps steps(device, least_rank);
        RandomBits random(1);
        const auto passes = [&](double norm) {
          return passes_chebyshev_test(matrix, {-norm, norm, 3 * norm}, {-20, random, {}, &steps});
        };
        const double size = std::ranges::max(matrix.row_sizes());
        if (passes(size / 1e6) || !passes(size)) throw DeviceFault("a claim was judged wrongly");
        return backend->fetch(steps.memory(0).room,
                              room_for_steps(nodes, graph.entries().size(), least_rank));
      }};
}

/// Sweeps in blocks, with no term for all pairs.
OperationCheck block_check(Node nodes) {
  return {"ascent in blocks", nodes, 2e-3, [=](const std::shared_ptr<Backend>& backend) {
            const Adjacency graph = lopsided_graph(nodes);
            FactorDevice device(backend, sparse_graph(graph));
            constexpr std::uint32_t rank = 2 * least_rank;
            FactorAscent ascent(device, rank, {.in_blocks = true, .over_relaxation = 0.5F});
            const AscentView& view = ascent.view();
            backend->upload(std::vector(graph.entries().size(), -1.0F), view.matrix.weights);
            backend->upload(generic_directions().first(std::size_t{nodes} * rank), view.rows);
            ascent.ascend(2);
            const std::vector<float> found = backend->fetch(view.rows, std::size_t{nodes} * rank);
            return std::vector<double>(found.begin(), found.end());
          }};
}

}  // namespace

std::vector<OperationCheck> factor_checks() {
  std::vector<OperationCheck> checks;
  for (const Node nodes : {1U, 17U, 151U, 8209U})
    checks.push_back(game_check("game and replies", nodes, least_rank));
  checks.push_back(game_check("the same, at rank 16", 151, 16));
  checks.push_back(game_check("the same, at rank 32", 151, 32));
  checks.push_back(game_check("the same, at rank 64", 151, 64));
  checks.push_back(game_check("the same, at rank 128", 151, 128));
  checks.push_back(game_check("games on two streams at once", 301, least_rank));
  checks.back().streams = 2;
  checks.push_back(block_check(301));
  checks.push_back(multiplier_check(151));
  checks.push_back(chebyshev_check(301));
  checks.push_back(game_check("sums in two stages", two_stage_nodes, least_rank));
  return checks;
}

}  // namespace nodeveil
