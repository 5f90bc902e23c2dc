#pragma once

#include <cblas.h>

#include <Eigen/Core>

// Products go straight to BLAS, since Eigen's own may allocate temporaries.

namespace nodeveil {

using Index = Eigen::Index;
using MatrixView = Eigen::Map<Eigen::MatrixXd>;
using ConstMatrixView = Eigen::Map<const Eigen::MatrixXd>;

inline blasint blas_size(Index size) { return static_cast<blasint>(size); }

/// result = scale op(left) right + kept result, for column-major views.
template <class Left, class Right, class Result>
void multiply(double scale, CBLAS_TRANSPOSE op, const Left& left, const Right& right, double kept,
              Result&& result) {
  if (result.size() == 0) return;
  cblas_dgemm(CblasColMajor, op, CblasNoTrans, blas_size(result.rows()), blas_size(result.cols()),
              blas_size(right.rows()), scale, left.data(), blas_size(left.outerStride()),
              right.data(), blas_size(right.outerStride()), kept, result.data(),
              blas_size(result.outerStride()));
}

/// The same for a vector.
template <class Matrix>
void multiply_vector(double scale, CBLAS_TRANSPOSE op, const Matrix& matrix, const double* vector,
                     double kept, double* result) {
  cblas_dgemv(CblasColMajor, op, blas_size(matrix.rows()), blas_size(matrix.cols()), scale,
              matrix.data(), blas_size(matrix.outerStride()), vector, 1, kept, result, 1);
}

/// The lower triangle of result = factor factor^T.
inline void outer_product(const double* factor, Index rows, Index columns, double* result) {
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, blas_size(rows), blas_size(columns), 1,
              factor, blas_size(rows), 0, result, blas_size(rows));
}

}  // namespace nodeveil
