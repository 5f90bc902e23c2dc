// A release is right whatever its search offers, as long as that finishes.

#include <gtest/gtest.h>

#include <random>

#include "support/exact_distribution.hpp"

namespace nodeveil::test {
namespace {

static_assert(!std::is_constructible_v<ProvedLower, double> &&
                  !std::is_constructible_v<ProvedUpper, double>,
              "only a certificate can make a bound");

/// Plausible numbers, wild ones and those that are no numbers, in lists of any length.
class Rubbish {
 public:
  std::size_t below(std::size_t count) { return random_() % count; }

  double number() {
    constexpr std::array wild{std::numeric_limits<double>::quiet_NaN(),
                              HUGE_VAL,
                              -HUGE_VAL,
                              1e300,
                              -1e9,
                              5e-324,
                              0.0,
                              1.0};
    return below(10) == 0 ? wild.at(below(wild.size()))
                          : std::uniform_real_distribution(-0.3, 1.3)(random_);
  }

  std::vector<double> numbers(std::size_t wanted) {
    std::vector<double> values(below(8) == 0 ? below(2 * wanted + 2) : wanted);
    for (double& value : values) value = number();
    return values;
  }

  void offer(CapCertificate& certificate, const DegreeRanking& ranking) {
    std::vector<Node> members(below(9));
    for (Node& node : members) node = static_cast<Node>(below(8));
    const WorkingSet set(ranking, members);
    certificate.check_primal(set, {numbers(set.size), numbers(set.links.size())});
    certificate.check_dual(set, {numbers(set.size), numbers(set.links.size()), number()});
  }

  void offer(SpectralCertificate& certificate, std::size_t nodes) {
    const auto strategy = [&] {
      const std::size_t rank = below(4);

      return Strategy{rank, numbers(rank * nodes)};
    };
    const auto hint = [&]() -> Hint {
      if (below(2) == 0) return DenseHint{numbers(nodes), numbers(3)};
      return SparseHint{numbers(nodes), numbers(nodes), {-number(), number(), number()}};
    };
    certificate.offer_remover(strategy());
    certificate.offer_testers({strategy(), strategy()}, number());
    for (const std::size_t side : {0, 1}) certificate.check_tester_reply(side, hint());
    certificate.check_remover_reply(hint());
  }

 private:
  std::mt19937_64 random_{1};
};

/// Offers rubbish for some rounds of each batch, and then lets a real search work.
class RubbishFirst final : public Search {
 public:
  RubbishFirst(std::unique_ptr<Search> real, Rubbish& rubbish,
               std::function<void(Certificate&)> offer)
      : real_(std::move(real)), rubbish_(rubbish), offer_(std::move(offer)) {}

  [[nodiscard]] std::size_t batch_size() const override { return rubbish_.below(4); }
  void open(const std::vector<std::shared_ptr<Certificate>>& batch) override {
    batch_ = batch;
    rounds_left_ = rubbish_.below(4);
    real_->open(batch);
  }
  void narrow(const Thresholds& thresholds) override {
    if (rounds_left_ == 0) return real_->narrow(thresholds);
    --rounds_left_;
    for (const auto& certificate : batch_) offer_(*certificate);
  }
  void tighten(std::size_t index, Tightness tight) override {
    offer_(*batch_[index]);
    real_->tighten(index, tight);
  }
  void close() override { real_->close(); }

 private:
  std::unique_ptr<Search> real_;
  Rubbish& rubbish_;
  std::function<void(Certificate&)> offer_;
  std::vector<std::shared_ptr<Certificate>> batch_;
  std::size_t rounds_left_ = 0;
};

class RubbishSearches final : public Searches {
 public:
  std::unique_ptr<Search> for_cap(CapCertifier& certifier) override {
    return std::make_unique<RubbishFirst>(
        solvers_.for_cap(certifier), rubbish_, [&](Certificate& one) {
          rubbish_.offer(dynamic_cast<CapCertificate&>(one), certifier.ranking());
        });
  }
  std::unique_ptr<Search> for_spectrum(SpectralCertifier& certifier, const Domain& domain,
                                       const SamplerSettings& settings,
                                       const std::optional<FitCheck>& fit) override {
    return std::make_unique<RubbishFirst>(
        solvers_.for_spectrum(certifier, domain, settings, fit), rubbish_, [&](Certificate& one) {
          rubbish_.offer(dynamic_cast<SpectralCertificate&>(one), certifier.graph().nodes());
        });
  }
  FlowAndCut largest_flow(const FlowNetwork& network) override {
    return solvers_.largest_flow(network);
  }

 private:
  Devices devices_ = cpu(1);
  Solvers solvers_{devices_};
  Rubbish rubbish_;
};

TEST(RubbishSearch, LeavesTheExactDistribution) {
  for (const auto& [model, draws] : {std::pair{Model::any, 20000}, {Model::erdos_renyi, 4000}}) {
    RubbishSearches searches;
    RandomBits random(5);
    EXPECT_TRUE(draws_match_exact_distribution(
        model, draws, [&](const Adjacency& graph, const Domain& domain, double epsilon) {
          return Estimator(searches, graph, domain, {epsilon}, random).draw(random);
        }));
  }
}

TEST(Certificate, AnUpperBoundStartsAtInfinityAndNeedsBothSides) {
  EXPECT_EQ(ProvedUpper().value(), HUGE_VAL);
  const Graph graph = complete(6);
  const auto certifier = make_scoring_certifier(Adjacency::of(graph));
  SpectralCertificate certificate(*certifier, {100, 15});
  const DenseHint hint{std::vector(6, 1.0), {0}};
  certificate.offer_remover({});
  EXPECT_LT(certificate.check_tester_reply(0, hint), 0.1);
  EXPECT_EQ(certificate.bracket().upper, 3);
  // A side that was bounded for one remover says nothing of the next.
  certificate.offer_remover({});
  certificate.check_tester_reply(1, hint);
  EXPECT_EQ(certificate.bracket().upper, 3);
  certificate.check_tester_reply(0, hint);
  EXPECT_LT(certificate.bracket().upper, 0.1);
}

}  // namespace
}  // namespace nodeveil::test
