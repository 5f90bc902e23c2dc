#include "generate/attacks.hpp"

#include <algorithm>
#include <cmath>

#include "generate/random_models.hpp"
#include "trusted/refusal.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

bool has_share_for_shape(Attack attack) {
  return attack == Attack::island || attack == Attack::block || attack == Attack::near_clique;
}

namespace {

/// What `GenerateOptions::reserved` holds.
struct AddedGenerateOptions {
  std::optional<double> attack_shape;
};

// The share of their edges to honest nodes that the nodes of a block keep.
constexpr double block_outside_share = 0.1;

double shape_of(const GenerateOptions& options) {
  const double usual =
      options.attack == Attack::near_clique ? 0.9 : (has_share_for_shape(options.attack) ? 0.5 : 1);
  return added<AddedGenerateOptions>(options.reserved).attack_shape.value_or(usual);
}

class Forger {
 public:
  Forger(std::vector<Edge>& edges, const GenerateOptions& options, std::mt19937_64& random)
      : edges_(edges), random_(random), is_forged_(options.nodes) {
    const auto nodes = static_cast<Node>(options.nodes);
    while (std::ssize(forged_) < std::lround(options.corruption * nodes)) {
      const auto node = static_cast<Node>(random() % nodes);
      if (!is_forged_[node]) forged_.push_back(node);
      is_forged_[node] = true;
    }
    for (Node node = 0; node < nodes; ++node) {
      if (!is_forged_[node]) honest_.push_back(node);
    }
  }

  [[nodiscard]] double count() const { return static_cast<double>(forged_.size()); }

  /// Drops the forged nodes' edges, but for this share of those to honest nodes.
  void cut(double kept_share) {
    std::bernoulli_distribution keeps(kept_share);
    std::erase_if(edges_, [&](Edge edge) {
      if (is_forged_[edge.from] == is_forged_[edge.to]) return bool{is_forged_[edge.from]};
      return kept_share == 0 || !keeps(random_);
    });
  }

  /// Each forged node joins `degree()` honest ones: the front of a partly shuffled list.
  template <class Degree>
  void join_honest(const Degree& degree, bool all_the_same = false) {
    for (const Node node : forged_) {
      const auto wanted = static_cast<std::size_t>(
          std::min(std::round(degree()), static_cast<double>(honest_.size())));
      for (std::size_t taken = 0; taken < wanted; ++taken) {
        if (wanted < honest_.size() && !(all_the_same && node != forged_.front()))
          std::swap(honest_[taken], honest_[taken + random_() % (honest_.size() - taken)]);
        edges_.push_back({node, honest_[taken]});
      }
    }
  }

  /// Cuts the forged nodes into groups of this size, and joins a share of each group's pairs.
  void join_forged(double group_size, double share) {
    const auto size = static_cast<std::size_t>(std::max(1.0, std::min(group_size, count())));
    for (std::size_t first = 0; first < forged_.size(); first += size) {
      const auto members = static_cast<Node>(std::min(size, forged_.size() - first));
      for (const Edge edge : erdos_renyi_edges(members, share * (members - 1), random_))
        edges_.push_back({forged_[first + edge.from], forged_[first + edge.to]});
    }
  }

 private:
  std::vector<Edge>& edges_;
  std::mt19937_64& random_;
  std::vector<bool> is_forged_;
  std::vector<Node> forged_;
  std::vector<Node> honest_;
};

}  // namespace

GenerateOptions& GenerateOptions::set_attack_shape(double shape) {
  change<AddedGenerateOptions>(reserved).attack_shape = shape;
  return *this;
}

void validate_attack(const GenerateOptions& options) {
  if (options.hub_degree && options.attack != Attack::hubs)
    throw OptionError(flag("hub-degree") + " needs " + flag("attack", "hubs"));
  if (const auto shape = added<AddedGenerateOptions>(options.reserved).attack_shape) {
    if (options.attack <= Attack::clique) {
      throw OptionError(flag("attack-shape") + " needs an " + flag("attack") +
                        " of aimed, block, cliques, island, log-normal or near-clique");
    }
    const bool is_share = has_share_for_shape(options.attack);
    if (!(*shape > 0 && (is_share ? *shape <= 1 : std::isfinite(*shape)))) {
      throw OptionError("for this " + flag("attack") + ", " + flag("attack-shape") +
                        " must be above 0 and " + (is_share ? "at most 1" : "finite"));
    }
  }
  if (options.attack == Attack::none) {
    if (options.corruption != 0)
      throw OptionError(flag("corruption") + " needs an " + flag("attack"));
  } else if (!(options.corruption > 0 && options.corruption < 0.5)) {
    throw OptionError(flag("attack") + " needs a " + flag("corruption") + " above 0 and below 0.5");
  }
}

void forge_nodes(std::vector<Edge>& edges, const GenerateOptions& options,
                 std::mt19937_64& random) {
  const double degree = 2 * static_cast<double>(edges.size()) / static_cast<double>(options.nodes);
  const double shape = shape_of(options);
  const Attack attack = options.attack;
  Forger forger(edges, options, random);
  forger.cut(attack == Attack::island ? 1 - shape
                                      : (attack == Attack::block ? block_outside_share : 0));
  std::normal_distribution<double> normal;
  switch (attack) {
    case Attack::none:
    case Attack::cut_off:
      return;
    case Attack::hubs:
      if (!options.hub_degree) forger.join_forged(forger.count(), 1);
      return forger.join_honest(
          [&] { return static_cast<double>(options.hub_degree.value_or(options.nodes)); });
    case Attack::log_normal:
      return forger.join_honest(
          [&] { return degree > 0 ? degree * std::exp(shape * normal(random)) : 0; });
    case Attack::aimed:
      return forger.join_honest([&] { return shape * degree; }, true);
    case Attack::clique:
      return forger.join_forged(forger.count(), 1);
    case Attack::cliques:
      return forger.join_forged(std::round(shape * degree), 1);
    case Attack::near_clique:
    case Attack::block:
      return forger.join_forged(forger.count(), shape);
    case Attack::island:
      return forger.join_forged(forger.count(),
                                std::min(1.0, shape * degree / std::max(forger.count() - 1, 1.0)));
  }
}

}  // namespace nodeveil
