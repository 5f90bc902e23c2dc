#include <cblas.h>

#include <algorithm>

#include "machine.hpp"

using namespace nodeveil::stand_in;

struct cublasContext {  // NOLINT(readability-identifier-naming)
  int card;
  cudaStream_t stream;
};

namespace {

/// A column-major matrix as it is stored, or `count` of them, `stride` elements apart.
template <class Real>
struct Stored {
  const Real* data;
  std::int64_t rows;
  std::int64_t columns;
  std::int64_t leading;
  std::int64_t stride = 1;
  std::int64_t count = 1;

  [[nodiscard]] std::size_t bytes() const {
    if (rows <= 0 || columns <= 0) return 0;
    return sizeof(Real) * ((count - 1) * stride + (columns - 1) * leading + rows);
  }
  [[nodiscard]] Stored under(cublasOperation_t op) const {
    return op == CUBLAS_OP_N ? *this : Stored{data, columns, rows, leading, stride, count};
  }
};

template <class Real, class Product>
cublasStatus_t run_product(const char* call, cublasHandle_t handle, const Real* alpha,
                           const Real* beta, Stored<Real> a, Stored<Real> b, Stored<Real> c,
                           const Product& product) {
  Rules rules(call, handle->stream);
  rules.need(handle->card == current_gpu(), "the handle's card must be the current one");
  rules.on_host(alpha, "alpha").on_host(beta, "beta");
  for (const Stored<Real>& matrix : {a, b, c}) {
    rules.need(matrix.rows >= 0 && matrix.columns >= 0, "no size may be negative")
        .need(matrix.leading >= std::max<std::int64_t>(1, matrix.rows), "ld >= max(1, rows)")
        .need(matrix.count == 1 || matrix.stride >= matrix.leading * matrix.columns,
              "the matrices of a batch must not overlap")
        .on_gpu(matrix.data, matrix.bytes(), "a matrix");
  }
  rules.apart(a.data, a.bytes(), c.data, c.bytes()).apart(b.data, b.bytes(), c.data, c.bytes());
  if (!rules.kept()) return CUBLAS_STATUS_INVALID_VALUE;
  if (is_broken()) return CUBLAS_STATUS_EXECUTION_FAILED;
  if (launch(handle->stream, 1)) product();
  return CUBLAS_STATUS_SUCCESS;
}

CBLAS_TRANSPOSE host_op(cublasOperation_t op) {
  return op == CUBLAS_OP_N ? CblasNoTrans : CblasTrans;
}

}  // namespace

// NOLINTBEGIN(bugprone-narrowing-conversions): the host's BLAS has 32-bit sizes.

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  if (is_broken()) return CUBLAS_STATUS_NOT_INITIALIZED;
  *handle = new cublasContext{current_gpu(), nullptr};
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  delete handle;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSgemm_64(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b,
                              int64_t m, int64_t n, int64_t k, const float* alpha, const float* a,
                              int64_t lda, const float* b, int64_t ldb, const float* beta, float* c,
                              int64_t ldc) {
  using Matrix = Stored<float>;
  return run_product("cublasSgemm", handle, alpha, beta, Matrix{a, m, k, lda}.under(op_a),
                     Matrix{b, k, n, ldb}.under(op_b), Matrix{c, m, n, ldc}, [&] {
                       cblas_sgemm(CblasColMajor, host_op(op_a), host_op(op_b), m, n, k, *alpha, a,
                                   lda, b, ldb, *beta, c, ldc);
                     });
}

cublasStatus_t cublasDsyrk_64(cublasHandle_t handle, cublasFillMode_t side, cublasOperation_t op,
                              int64_t n, int64_t k, const double* alpha, const double* a,
                              int64_t lda, const double* beta, double* c, int64_t ldc) {
  const auto factor = Stored<double>{a, n, k, lda}.under(op);
  return run_product("cublasDsyrk", handle, alpha, beta, factor, factor, {c, n, n, ldc}, [&] {
    cblas_dsyrk(CblasColMajor, side == CUBLAS_FILL_MODE_LOWER ? CblasLower : CblasUpper,
                host_op(op), n, k, *alpha, a, lda, *beta, c, ldc);
  });
}

cublasStatus_t cublasDgemmStridedBatched_64(cublasHandle_t handle, cublasOperation_t op_a,
                                            cublasOperation_t op_b, int64_t m, int64_t n, int64_t k,
                                            const double* alpha, const double* a, int64_t lda,
                                            long long stride_a, const double* b, int64_t ldb,
                                            long long stride_b, const double* beta, double* c,
                                            int64_t ldc, long long stride_c, int64_t count) {
  using Matrix = Stored<double>;
  return run_product("cublasDgemmStridedBatched", handle, alpha, beta,
                     Matrix{a, m, k, lda, stride_a, count}.under(op_a),
                     Matrix{b, k, n, ldb, stride_b, count}.under(op_b),
                     Matrix{c, m, n, ldc, stride_c, count}, [&] {
                       for (int64_t i = 0; i < count; ++i) {
                         cblas_dgemm(CblasColMajor, host_op(op_a), host_op(op_b), m, n, k, *alpha,
                                     a + i * stride_a, lda, b + i * stride_b, ldb, *beta,
                                     c + i * stride_c, ldc);
                       }
                     });
}

// NOLINTEND(bugprone-narrowing-conversions)
