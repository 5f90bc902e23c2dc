#pragma once

#include "trusted/release/options.hpp"
#include "trusted/release/search.hpp"

namespace nodeveil {

/// The public values of one count of the default model, or of a public cap.
struct CountPlan {
  /// With no public node count, it is the limit: a node that is absent is an isolated one.
  std::uint64_t nodes = max_nodes;

  SamplerSettings budget = {};
  std::optional<std::uint64_t> public_cap = std::nullopt;
  std::optional<double> prior_power = std::nullopt;

  [[nodiscard]] Domain domain() const;
  /// No degree can be above n - 1.
  [[nodiscard]] std::uint32_t cap() const;
  /// One node moves 2 F by at most 2 D, so the noise on it has the rate epsilon / (2 D).
  [[nodiscard]] mpq_class laplace_rate() const;
};

CountDraw draw_count(const std::shared_ptr<KnownGraph>& graph, const CountPlan& plan,
                     Searches& searches, RandomBits& random);

}  // namespace nodeveil
