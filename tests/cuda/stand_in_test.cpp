#include <cublas_v2.h>
#include <cusolverDn.h>

#include "cuda/gpus.hpp"

namespace nodeveil::test {
namespace {

TEST_F(Gpus, TheStandInsRefuseWhatCudaWould) {
  replace_gpus({.cards = 2});
  cudaStream_t stream = nullptr;
  cublasHandle_t blas = nullptr;
  cusolverDnHandle_t solver = nullptr;
  void* memory = nullptr;
  cudaSetDevice(0);
  cudaStreamCreateWithFlags(&stream, 0);
  cublasCreate(&blas);
  cublasSetStream(blas, stream);
  cusolverDnCreate(&solver);
  cusolverDnSetStream(solver, stream);
  cudaMalloc(&memory, 80000 * sizeof(double));
  cudaMemsetAsync(memory, 0, 80000 * sizeof(double), stream);
  auto* data = static_cast<double*>(memory);
  double on_host[99]{};
  const auto square = [&](const double* factor, int leading, double* result) {
    return cublasDsyrk_64(blas, CUBLAS_FILL_MODE_LOWER, CUBLAS_OP_N, 3, 3, on_host, factor, leading,
                          on_host, result, 3);
  };
  const auto decompose = [&](int order, int count, std::size_t workspace) {
    return cusolverDnXsyevBatched(solver, nullptr, CUSOLVER_EIG_MODE_VECTOR, CUBLAS_FILL_MODE_LOWER,
                                  order, CUDA_R_64F, data, order, CUDA_R_64F, data + 20, CUDA_R_64F,
                                  data + 50, workspace, on_host, sizeof on_host,
                                  reinterpret_cast<int*>(data + 40), count);
  };
  const auto expect_broken = [](int status, const char* rule) {
    EXPECT_NE(status, 0);
    EXPECT_NE(stand_in::counts().broken_rules.at(0).find(rule), std::string::npos) << rule;
    stand_in::plug_in({.cards = 2});
  };

  EXPECT_EQ(square(data, 3, data + 9), CUBLAS_STATUS_SUCCESS);
  EXPECT_EQ(decompose(3, 2, 600000), CUSOLVER_STATUS_SUCCESS);
  expect_broken(square(data, 2, data + 9), "ld >=");
  expect_broken(square(data, 3, data + 8), "overlap");
  expect_broken(square(data, 3, data + 79992), "card's memory");
  expect_broken(square(on_host, 3, data), "card's memory");
  expect_broken(decompose(3, 2, 4000), "workspace too small");
  expect_broken(decompose(1, 40000, 4000), "32,000");
  expect_broken(decompose(1024, 2048, 4000), "2^31");
  cudaSetDevice(1);
  expect_broken(square(data, 3, data + 9), "current");

  cudaFree(memory);
  cusolverDnDestroy(solver);
  cublasDestroy(blas);
  cudaStreamDestroy(stream);
}

}  // namespace
}  // namespace nodeveil::test
