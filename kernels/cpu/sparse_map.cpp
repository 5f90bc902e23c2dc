#include <numeric>
#include <utility>

#include "cpu/parts.hpp"
#include "elementwise/sparse.hpp"

namespace nodeveil {
namespace {

SparseMatrix transposed(const SparseMatrix& matrix) {
  SparseMatrix result{matrix.row_starts.size() - 1, std::vector<std::size_t>(matrix.columns + 1),
                      std::vector<std::uint32_t>(matrix.indices.size()),
                      std::vector<double>(matrix.values.size())};
  for (const std::uint32_t column : matrix.indices) ++result.row_starts[column];
  std::partial_sum(result.row_starts.begin(), result.row_starts.end(), result.row_starts.begin());
  for (std::size_t row = result.columns; row-- > 0;) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      const std::size_t slot = --result.row_starts[matrix.indices[at]];
      result.indices[slot] = static_cast<std::uint32_t>(row);
      result.values[slot] = matrix.values[at];
    }
  }
  return result;
}

class SparseMap final : public AffineMap {
 public:
  SparseMap(Workers workers, SparseMatrix matrix, std::vector<double> offset)
      : workers_(workers),
        by_row_(std::move(matrix)),
        by_column_(transposed(by_row_)),
        offset_(std::move(offset)) {}

  void apply(const double* variables, double* rows, double one) override {
    multiply(by_row_, variables, rows);
    if (one != 0) workers_.run(SubtractScaled{-one, offset_.data(), rows}, offset_.size());
  }
  void adjoint(const double* rows, double* variables) override {
    multiply(by_column_, rows, variables);
  }

  void inverse_column_norms(double* variables) override {
    for (std::size_t column = 0; column < by_row_.columns; ++column) {
      const double* first = by_column_.values.data() + by_column_.row_starts[column];
      const double* end = by_column_.values.data() + by_column_.row_starts[column + 1];
      const double norm = std::inner_product(first, end, first, 0.0);
      variables[column] = norm > 0 ? 1 / norm : 1;
    }
  }

 private:
  void multiply(const SparseMatrix& matrix, const double* input, double* output) const {
    workers_.run(SparseRow{matrix.row_starts.data(), matrix.indices.data(), matrix.values.data(),
                           input, output},
                 matrix.row_starts.size() - 1);
  }

  Workers workers_;
  SparseMatrix by_row_;
  SparseMatrix by_column_;
  std::vector<double> offset_;
};

}  // namespace

std::unique_ptr<AffineMap> make_sparse_map(Workers workers, SparseMatrix matrix,
                                           std::vector<double> offset) {
  return std::make_unique<SparseMap>(workers, std::move(matrix), std::move(offset));
}

}  // namespace nodeveil
