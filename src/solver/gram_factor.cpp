#include "solver/gram_factor.hpp"

#include <cblas.h>
#include <lapacke.h>

#include <Eigen/SparseCholesky>

#include "cpu/workers.hpp"
#include "solver/elimination.hpp"

// One long row of A would make A^T A dense. So with S the short rows and L the long ones, what is
// factorised is the quasi-definite matrix [[S^T S + P, L^T], [L, -I]].
namespace nodeveil {
namespace {

constexpr std::size_t longest_short_row = 3;
// A solve then costs about as much as ten steps of conjugate gradients.
constexpr double most_fill = 10;
// A factor of this many entries is always worth its exact steps. It is a full triangle of order
// 4,000.
constexpr double small_factor = 8e6;
// Eigen counts entries in an int.
constexpr double largest_factor = 5e8;
// Dependent columns make the matrix singular. The step is a correction, so this only damps it.
constexpr double factor_ridge = 1e-10;
// Above this share of entries, BLAS's dense product beats a sparse one.
constexpr double dense_share = 0.1;
constexpr Eigen::Index panel_width = 128;

/// The scales of the columns that make the diagonal of A^T A + P all ones.
Eigen::VectorXd unit_scales(const SparseMatrix& matrix, const SparseMatrix& quadratic) {
  const std::vector<double> diagonal = matrix.gram_diagonal(quadratic);
  const Eigen::Map<const Eigen::ArrayXd> entries(diagonal.data(), std::ssize(diagonal));
  return (entries > 0).select(entries.rsqrt(), 0);
}

/// The upper triangle of the matrix above. An empty column has the scale 0, and gets a pivot of 1.
SparseColumnMatrix bordered(const SparseMatrix& matrix, const SparseMatrix& quadratic,
                            const Eigen::VectorXd& scales, double ridge) {
  std::vector<Eigen::Triplet<double>> terms;
  terms.reserve(2 * matrix.values.size() + matrix.rows() + quadratic.values.size() +
                matrix.columns);
  for (Eigen::Index column = 0; column < scales.size(); ++column)
    terms.emplace_back(column, column, scales[column] > 0 ? ridge : 1);
  quadratic.for_each([&](std::size_t row, std::size_t column, double value) {
    if (row <= column)
      terms.emplace_back(row, column, value * scales.data()[row] * scales.data()[column]);
  });
  const auto scaled = [&](std::size_t at) {
    return matrix.values[at] * scales[matrix.indices[at]];
  };
  Eigen::Index order = scales.size();
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    const bool is_long = matrix.length(row) > longest_short_row;
    for (std::size_t a = matrix.row_starts[row]; a < matrix.row_starts[row + 1]; ++a) {
      if (is_long) terms.emplace_back(matrix.indices[a], order, scaled(a));
      for (std::size_t b = a; !is_long && b < matrix.row_starts[row + 1]; ++b) {
        const auto [low, high] = std::minmax(matrix.indices[a], matrix.indices[b]);
        terms.emplace_back(low, high, scaled(a) * scaled(b));
      }
    }
    if (!is_long) continue;
    terms.emplace_back(order, order, -1);
    ++order;
  }
  SparseColumnMatrix upper(order, order);
  upper.setFromTriplets(terms.begin(), terms.end());
  return upper;
}

/// [[H, C], [C^T, T]] as a sparse factor of the head H, and the dense Schur complement
/// T - C^T H^-1 C of the tail.
struct HeadAndTail {
  HeadAndTail(const SparseColumnMatrix& upper, const Elimination& plan) {
    const SparseColumnMatrix ordered = plan.reordered(upper);
    const Eigen::Index width = ordered.cols() - plan.head;
    head.compute(ordered.topLeftCorner(plan.head, plan.head));
    coupling = ordered.topRightCorner(plan.head, width);
    tail = ordered.bottomRightCorner(width, width).toDense();
    if (head.info() == Eigen::Success && coupling.nonZeros() > 0) subtract_from_tail();
    tail.triangularView<Eigen::StrictlyLower>() = tail.transpose();
  }

  /// It takes the upper triangle, a panel of columns at a time.
  void subtract_from_tail() {
    const bool is_dense = static_cast<double>(coupling.nonZeros()) >
                          dense_share * static_cast<double>(coupling.size());
    const Eigen::MatrixXd dense = is_dense ? coupling.toDense() : Eigen::MatrixXd();
    const auto rows = static_cast<blasint>(coupling.rows());
    for (Eigen::Index first = 0; first < tail.cols(); first += panel_width) {
      const Eigen::Index width = std::min(panel_width, tail.cols() - first);
      const Eigen::MatrixXd solved = head.solve(coupling.middleCols(first, width).toDense());
      if (is_dense) {
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, static_cast<blasint>(first + width),
                    static_cast<blasint>(width), rows, -1, dense.data(), rows, solved.data(), rows,
                    1, &tail(0, first), static_cast<blasint>(tail.rows()));
      } else {
        tail.block(0, first, first + width, width).noalias() -=
            coupling.leftCols(first + width).transpose() * solved;
      }
    }
  }

  Eigen::SimplicialLDLT<SparseColumnMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>> head;
  SparseColumnMatrix coupling;
  Eigen::MatrixXd tail;
};

class BorderedFactor final : public GramFactor {
 public:
  BorderedFactor(const SparseMatrix& matrix, const SparseMatrix& quadratic, const Elimination& plan)
      : places_(plan.places.indices()),
        scales_(unit_scales(matrix, quadratic)),
        parts_(bordered(matrix, quadratic, scales_, factor_ridge), plan),
        width_(static_cast<lapack_int>(parts_.tail.cols())),
        pivots_(width_) {
    scales_ = (scales_.array() > 0).select(scales_, 1);
  }

  bool factorise_tail() {
    return parts_.head.info() == Eigen::Success &&
           (width_ == 0 || LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, width_, width_, parts_.tail.data(),
                                               width_, pivots_.data()) == 0);
  }

  void solve(std::span<double> vector) const override {
    Eigen::VectorXd whole = Eigen::VectorXd::Zero(places_.size());
    for (Eigen::Index i = 0; i < scales_.size(); ++i)
      whole[places_[i]] = scales_[i] * vector.data()[i];
    auto head = whole.head(whole.size() - width_);
    if (width_ > 0) {
      auto tail = whole.tail(width_);
      tail.noalias() -= parts_.coupling.transpose() * parts_.head.solve(head).eval();
      const SerialBlas serial_blas;
      LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', width_, 1, parts_.tail.data(), width_,
                          pivots_.data(), tail.data(), width_);
      head.noalias() -= parts_.coupling * tail;
    }
    head = parts_.head.solve(head).eval();
    for (Eigen::Index i = 0; i < scales_.size(); ++i)
      vector.data()[i] = scales_[i] * whole[places_[i]];
  }

 private:
  Eigen::VectorXi places_;
  Eigen::VectorXd scales_;
  HeadAndTail parts_;
  lapack_int width_;
  Eigen::Matrix<lapack_int, Eigen::Dynamic, 1> pivots_;
};

}  // namespace

std::shared_ptr<const Elimination> plan_gram_factor(const SparseMatrix& matrix,
                                                    const SparseMatrix& quadratic) {
  const auto entries = static_cast<double>(matrix.values.size() + quadratic.values.size());
  if (entries > largest_factor) return nullptr;
  auto plan = Elimination::of(bordered(matrix, quadratic, unit_scales(matrix, quadratic), 0),
                              std::clamp(most_fill * entries, small_factor, largest_factor));
  return plan ? std::make_shared<Elimination>(std::move(*plan)) : nullptr;
}

std::shared_ptr<const GramFactor> factorise_gram(const SparseMatrix& matrix,
                                                 const SparseMatrix& quadratic,
                                                 const Elimination& plan) {
  const SerialBlas serial_blas;
  const auto factor = std::make_shared<BorderedFactor>(matrix, quadratic, plan);
  return factor->factorise_tail() ? factor : nullptr;
}

bool is_semidefinite(const SparseMatrix& symmetric) {
  const SparseMatrix none{symmetric.columns, {0}, {}, {}};
  const Eigen::VectorXd scales = unit_scales(none, symmetric);
  bool in_range = true;
  symmetric.for_each([&](std::size_t row, std::size_t column, double value) {
    const double product = scales.data()[row] * scales.data()[column];
    in_range = in_range && product > 0 && std::abs(value) * product <= 1 + 1e-8;
  });
  if (!in_range) return false;
  // Where there is no room for a factor, those minors of order 2 are all that is checked.
  const auto plan = plan_gram_factor(none, symmetric);
  if (!plan) return true;
  const SerialBlas serial_blas;
  HeadAndTail parts(bordered(none, symmetric, scales, 1e-8), *plan);
  const auto width = static_cast<lapack_int>(parts.tail.cols());
  return parts.head.info() == Eigen::Success && (parts.head.vectorD().array() > 0).all() &&
         (width == 0 ||
          LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', width, parts.tail.data(), width) == 0);
}

}  // namespace nodeveil
