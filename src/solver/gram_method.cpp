#include "solver/gram_method.hpp"

#include "solver/elimination.hpp"
#include "solver/inverse_gram.hpp"

namespace nodeveil {
namespace {

// An inverse that costs no more than so many passes over the data leaves a factor nothing to gain.
constexpr double cheap_passes = 16;
// A product in a sparse loop takes as long as so many in BLAS.
constexpr double sparse_slowdown = 20;

}  // namespace

GramMethod::GramMethod(const SparseMatrix& matrix, const SparseMatrix& quadratic, bool on_host) {
  const auto cost = inverse_gram_cost(matrix, quadratic);
  const auto entries = static_cast<double>(matrix.values.size() + quadratic.values.size());
  if (on_host && !(cost && cost->entries + cost->products <= cheap_passes * entries))
    plan_ = plan_gram_factor(matrix, quadratic);
  inverts_ = cost && !plan_;
  if (inverts_) work_ = std::pow(cost->entries, 1.5) + sparse_slowdown * cost->products;
  if (plan_) work_ = plan_->dense_work + sparse_slowdown * plan_->sparse_work;
}

void GramMethod::prepare(Problem& problem) const {
  const SparseMatrix none;
  const SparseMatrix& matrix = std::get<SparseAffine>(problem.map).matrix->by_row;
  const SparseMatrix& quadratic = problem.quadratic ? problem.quadratic->by_row : none;
  if (inverts_) problem.inverse_gram = inverse_gram(matrix, quadratic);
  if (plan_) problem.gram_factor = factorise_gram(matrix, quadratic, *plan_);
}

}  // namespace nodeveil
