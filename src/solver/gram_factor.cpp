#include "solver/gram_factor.hpp"

#include <Eigen/SparseCholesky>

namespace nodeveil {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Ordering = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

// A solve then costs about as much as ten steps of conjugate gradients.
constexpr double most_fill = 10;
constexpr double most_factor_work = 1e9;

/// Walks the elimination tree to count the factor's entries, and stops as soon as they are too
/// many.
bool stays_sparse(const Sparse& upper, double most_entries) {
  const auto order = static_cast<std::size_t>(upper.cols());
  std::vector<std::size_t> parents(order, order);
  std::vector<std::size_t> seen(order);
  std::vector<double> counts(order);
  double entries = 0;
  double work = 0;
  for (std::size_t column = 0; column < order; ++column) {
    seen[column] = column;
    for (Sparse::InnerIterator entry(upper, static_cast<Eigen::Index>(column)); entry; ++entry) {
      for (auto at = static_cast<std::size_t>(entry.row()); seen[at] != column; at = parents[at]) {
        parents[at] = std::min(parents[at], column);
        seen[at] = column;
        work += ++counts[at];
        ++entries;
      }
    }
    if (entries > most_entries || work > most_factor_work) return false;
  }
  return true;
}

struct EigenGramFactor final : GramFactor {
  void solve(std::span<double> vector) const override {
    Eigen::Map<Eigen::VectorXd> values(vector.data(), std::ssize(vector));
    const Eigen::VectorXd solved = factor.solve((ordering * values).eval());
    values = ordering.inverse() * solved;
  }

  Ordering ordering;
  Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> factor;
};

}  // namespace

std::shared_ptr<const GramFactor> factorise_gram(const SparseMatrix& matrix) {
  const double allowed = std::min(most_fill * static_cast<double>(matrix.values.size()), 5e8);
  double products = 0;
  for (std::size_t row = 0; row < matrix.rows(); ++row)
    products += std::pow(matrix.row_starts[row + 1] - matrix.row_starts[row], 2);
  if (products > 2 * allowed) return nullptr;

  std::vector<Eigen::Triplet<double>> terms;
  std::vector<double> diagonal(matrix.columns);
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t a = matrix.row_starts[row]; a < matrix.row_starts[row + 1]; ++a) {
      diagonal[matrix.indices[a]] += matrix.values[a] * matrix.values[a];
      for (std::size_t b = matrix.row_starts[row]; b < matrix.row_starts[row + 1]; ++b)
        terms.emplace_back(matrix.indices[a], matrix.indices[b],
                           matrix.values[a] * matrix.values[b]);
    }
  }
  // Dependent columns make the matrix singular. The step is a correction, so this only damps it.
  for (std::size_t at = 0; at < diagonal.size(); ++at)
    terms.emplace_back(at, at, diagonal[at] > 0 ? 1e-10 * diagonal[at] : 1);
  Sparse gram(std::ssize(diagonal), std::ssize(diagonal));
  gram.setFromTriplets(terms.begin(), terms.end());

  const auto result = std::make_shared<EigenGramFactor>();
  Ordering inverse;
  Eigen::AMDOrdering<int>()(gram, inverse);
  result->ordering = inverse.inverse();
  Sparse upper(gram.rows(), gram.cols());
  upper.selfadjointView<Eigen::Upper>() =
      gram.selfadjointView<Eigen::Upper>().twistedBy(result->ordering);
  if (!stays_sparse(upper, allowed)) return nullptr;
  result->factor.compute(upper);
  return result->factor.info() == Eigen::Success ? result : nullptr;
}

}  // namespace nodeveil
