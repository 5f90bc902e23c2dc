#pragma once

#include <optional>
#include <string>
#include <vector>

#include "trusted/read/adjacency.hpp"

namespace nodeveil {

/// The variables of a product in rising order, with repeats.
using Monomial = std::u16string;

struct Term {
  double coefficient = 0;
  Monomial monomial;
};

using Polynomial = std::vector<Term>;

/// left + scale right
Polynomial plus(Polynomial left, double scale, const Polynomial& right);
inline Polynomial constant(double value) { return {{value, {}}}; }

/// Polynomials in z and a symmetric Y, modulo z_i^2 = z_i and Y_ij z_i z_j = A_ij z_i z_j. Both
/// rules lower the degree, so applying them is the same as imposing them at any level.
class RewiringRing {
 public:
  explicit RewiringRing(const Adjacency& graph);

  [[nodiscard]] Node nodes() const { return nodes_; }
  [[nodiscard]] static Monomial z(Node node) { return {static_cast<char16_t>(node)}; }
  [[nodiscard]] Monomial y(Node i, Node j) const;

  /// The reduced product, or nothing if it is zero.
  [[nodiscard]] std::optional<Monomial> product(const Monomial& left, const Monomial& right) const;
  /// Every reduced monomial of at most this degree, starting with 1.
  [[nodiscard]] std::vector<Monomial> basis(std::size_t degree) const;

 private:
  struct Pair {
    char16_t first, second;
    bool joined;
  };

  Node nodes_;
  std::vector<Pair> pairs_;  // The entries of Y, which follow z among the variables.
};

}  // namespace nodeveil
