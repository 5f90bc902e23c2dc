#pragma once

#include <string>
#include <vector>

#include "estimate/ladders.hpp"
#include "nodeveil/estimate.hpp"

namespace nodeveil {

/// Chooses each algorithm's ladder from public values alone. The options must be valid.
class Calibration {
 public:
  Calibration(std::uint64_t nodes, const EstimateOptions& options);

  [[nodiscard]] Ladder joint() const;
  [[nodiscard]] Ladder coarse() const;
  /// The coarse stage's single rung for a graph of this many edges.
  [[nodiscard]] Ladder coarse_rung(double edges) const;
  [[nodiscard]] Ladder fine(double coarse_edges) const;
  /// The part of epsilon for the first of two stages. It and the rest are both exact doubles.
  [[nodiscard]] double coarse_share() const { return paper_ ? 0.5 : 0.25; }

  /// Where the paper's constants are asked for outside its theorems.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  [[nodiscard]] double degree_of(double edges) const;
  [[nodiscard]] double whole_cap(double cap) const;
  [[nodiscard]] double coarse_multiple() const;
  [[nodiscard]] double coarse_cap(double edges) const;
  [[nodiscard]] double fine_cap(double edges) const;
  [[nodiscard]] double honest_cap(double edges) const;
  [[nodiscard]] double tolerance(double edges) const;
  [[nodiscard]] Ladder cap_rung(double cap) const;

  std::uint64_t nodes_;
  EstimateOptions options_;
  bool paper_;
  double spread_;
  double corruption_;
};

}  // namespace nodeveil
