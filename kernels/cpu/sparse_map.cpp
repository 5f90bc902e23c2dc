#include <algorithm>
#include <utility>

#include "cpu/parts.hpp"
#include "elementwise/sparse.hpp"

namespace nodeveil {
namespace {

class SparseMap final : public AffineMap {
 public:
  SparseMap(Workers workers, SparseAffine affine) : workers_(workers), affine_(std::move(affine)) {}

  void apply(const double* variables, double* rows, double one) override {
    multiply(affine_.matrix->by_row, variables, rows);
    const std::vector<double>& offset = affine_.offset;
    if (one != 0) workers_.run(SubtractScaled{-one, offset.data(), rows}, offset.size());
  }
  void adjoint(const double* rows, double* variables) override {
    multiply(affine_.matrix->by_column, rows, variables);
  }
  void inverse_column_norms(double* variables) override {
    std::ranges::copy(affine_.matrix->inverse_column_norms(), variables);
  }

 private:
  void multiply(const SparseMatrix& matrix, const double* input, double* output) const {
    const SparseView view{matrix.row_starts.data(), matrix.indices.data(), matrix.values.data()};
    workers_.run(SparseRow{view, input, output}, matrix.rows());
  }

  Workers workers_;
  SparseAffine affine_;
};

}  // namespace

std::unique_ptr<AffineMap> make_map(Workers workers, const SparseAffine& affine) {
  return std::make_unique<SparseMap>(workers, affine);
}

}  // namespace nodeveil
