#include <lapacke.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <random>

#include "machine.hpp"

using namespace nodeveil::stand_in;

struct cusolverDnContext {  // NOLINT(readability-identifier-naming)
  int card;
  cudaStream_t stream;
};
struct cusolverDnParams {};  // NOLINT(readability-identifier-naming)

namespace {

constexpr double garbage = std::numeric_limits<double>::quiet_NaN();

struct EigenCall {
  const char* name;
  cusolverDnHandle_t handle;
  cusolverEigMode_t job;
  cublasFillMode_t side;
  std::int64_t n;
  std::int64_t lda;
  std::int64_t count;
  bool all_double;

  // The real formulas are not published. These differ by routine, so that a mix-up shows.
  [[nodiscard]] std::size_t device_bytes() const {
    // The batched routine has been seen to take 278 kB for each matrix of order 3.
    const std::size_t least = std::strstr(name, "Batched") != nullptr ? 278000 : 0;
    return count * (least + 24 * n * n + std::strlen(name));
  }
  [[nodiscard]] std::size_t host_bytes() const { return 8 * n + std::strlen(name); }

  [[nodiscard]] Rules rules() const {
    return Rules(name, handle->stream)
        .need(handle->card == current_gpu(), "the handle's card must be the current one")
        .need(all_double, "the stand-in takes doubles")
        .need(n >= 0 && lda >= std::max<std::int64_t>(1, n), "lda >= max(1, n)")
        .need(count >= 1 && count <= 32000, "a batch has from 1 to about 32,000 matrices")
        .need(count == 1 || n * lda * count <= std::numeric_limits<std::int32_t>::max(),
              "n lda batch <= 2^31 - 1");
  }
  cusolverStatus_t query(std::size_t* on_device, std::size_t* on_host) const {
    *on_device = device_bytes();
    *on_host = host_bytes();
    return rules().kept() ? CUSOLVER_STATUS_SUCCESS : CUSOLVER_STATUS_INVALID_VALUE;
  }
};

struct EigenMemory {
  void* matrices;
  void* values;
  void* device_work;
  std::size_t device_bytes;
  void* host_work;
  std::size_t host_bytes;
  int* info;
};

bool all_double(cudaDataType a, cudaDataType w, cudaDataType compute) {
  return a == CUDA_R_64F && w == CUDA_R_64F && compute == CUDA_R_64F;
}

/// Returns the number of this call.
long count_solve() {
  const std::scoped_lock lock(machine().mutex);
  return ++machine().counts.solves;
}

cusolverStatus_t decompose(const EigenCall& call, const EigenMemory& memory) {
  const std::int64_t entries = call.n * call.lda;
  const bool valid = call.rules()
                         .on_gpu(memory.matrices, 8 * entries * call.count, "A")
                         .on_gpu(memory.values, 8 * call.n * call.count, "W")
                         .on_gpu(memory.info, sizeof(int) * call.count, "info")
                         .on_gpu(memory.device_work, memory.device_bytes, "the workspace")
                         .on_host(memory.host_work, "the host workspace")
                         .need(memory.device_bytes >= call.device_bytes(), "workspace too small")
                         .need(memory.host_bytes >= call.host_bytes(), "host workspace too small")
                         .kept();
  if (!valid) return CUSOLVER_STATUS_INVALID_VALUE;
  if (is_broken()) return CUSOLVER_STATUS_EXECUTION_FAILED;
  if (!launch(call.handle->stream, 1)) return CUSOLVER_STATUS_SUCCESS;
  std::memset(memory.device_work, 0xFF, std::min<std::size_t>(call.device_bytes(), 1 << 16));
  std::memset(memory.host_work, 0xFF, call.host_bytes());
  const long number = count_solve();
  const double error = machine().setup.eigenvector_error;
  std::minstd_rand random(number);
  for (std::int64_t k = 0; k < call.count; ++k) {
    double* matrix = static_cast<double*>(memory.matrices) + k * entries;
    const int info =
        LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', call.side == CUBLAS_FILL_MODE_LOWER ? 'L' : 'U',
                       static_cast<int>(call.n), matrix, static_cast<int>(call.lda),
                       static_cast<double*>(memory.values) + k * call.n);
    const bool diverges = number == machine().setup.diverging_solve && k + 1 == call.count;
    memory.info[k] = diverges || info != 0 ? 1 : 0;
    if (diverges || call.job != CUSOLVER_EIG_MODE_VECTOR) std::fill_n(matrix, entries, garbage);
    for (std::int64_t at = 0; error > 0 && at < entries; ++at) {
      matrix[at] += std::uniform_real_distribution<double>(-error, error)(random);
    }
  }
  return CUSOLVER_STATUS_SUCCESS;
}

/// Moves the pairs with values in (low, high] to the front, and spoils the rest.
std::int64_t keep_range(const EigenCall& call, double* vectors, double* values, double low,
                        double high) {
  const std::int64_t first = std::upper_bound(values, values + call.n, low) - values;
  const std::int64_t end = std::upper_bound(values + first, values + call.n, high) - values;
  std::rotate(values, values + first, values + end);
  std::rotate(vectors, vectors + first * call.lda, vectors + end * call.lda);
  std::fill(values + end - first, values + call.n, 1e30);
  std::fill(vectors + (end - first) * call.lda, vectors + call.n * call.lda, garbage);
  return end - first;
}

}  // namespace

cusolverStatus_t cusolverDnCreate(cusolverDnHandle_t* handle) {
  if (is_broken()) return CUSOLVER_STATUS_NOT_INITIALIZED;
  const std::scoped_lock lock(machine().mutex);
  const long earlier = machine().counts.handles++;
  if (earlier > 0 && earlier <= machine().setup.failing_handles)
    return CUSOLVER_STATUS_INTERNAL_ERROR;
  *handle = new cusolverDnContext{current_gpu(), nullptr};
  return CUSOLVER_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnDestroy(cusolverDnHandle_t handle) {
  delete handle;
  return CUSOLVER_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnSetStream(cusolverDnHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  return CUSOLVER_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnCreateParams(cusolverDnParams_t* parameters) {
  *parameters = new cusolverDnParams;
  return CUSOLVER_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnDestroyParams(cusolverDnParams_t parameters) {
  delete parameters;
  return CUSOLVER_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnXsyevBatched_bufferSize(
    cusolverDnHandle_t handle, cusolverDnParams_t /*parameters*/, cusolverEigMode_t job,
    cublasFillMode_t side, int64_t n, cudaDataType type_a, const void* /*a*/, int64_t lda,
    cudaDataType type_w, const void* /*w*/, cudaDataType compute, size_t* on_device,
    size_t* on_host, int64_t count) {
  return EigenCall{
      "XsyevBatched", handle, job, side, n, lda, count, all_double(type_a, type_w, compute)}
      .query(on_device, on_host);
}

cusolverStatus_t cusolverDnXsyevBatched(cusolverDnHandle_t handle,
                                        cusolverDnParams_t /*parameters*/, cusolverEigMode_t job,
                                        cublasFillMode_t side, int64_t n, cudaDataType type_a,
                                        void* a, int64_t lda, cudaDataType type_w, void* w,
                                        cudaDataType compute, void* device_work,
                                        size_t device_bytes, void* host_work, size_t host_bytes,
                                        int* info, int64_t count) {
  return decompose(
      {"XsyevBatched", handle, job, side, n, lda, count, all_double(type_a, type_w, compute)},
      {a, w, device_work, device_bytes, host_work, host_bytes, info});
}

cusolverStatus_t cusolverDnXsyevd_bufferSize(cusolverDnHandle_t handle,
                                             cusolverDnParams_t /*parameters*/,
                                             cusolverEigMode_t job, cublasFillMode_t side,
                                             int64_t n, cudaDataType type_a, const void* /*a*/,
                                             int64_t lda, cudaDataType type_w, const void* /*w*/,
                                             cudaDataType compute, size_t* on_device,
                                             size_t* on_host) {
  return EigenCall{"Xsyevd", handle, job, side, n, lda, 1, all_double(type_a, type_w, compute)}
      .query(on_device, on_host);
}

cusolverStatus_t cusolverDnXsyevd(cusolverDnHandle_t handle, cusolverDnParams_t /*parameters*/,
                                  cusolverEigMode_t job, cublasFillMode_t side, int64_t n,
                                  cudaDataType type_a, void* a, int64_t lda, cudaDataType type_w,
                                  void* w, cudaDataType compute, void* device_work,
                                  size_t device_bytes, void* host_work, size_t host_bytes,
                                  int* info) {
  return decompose({"Xsyevd", handle, job, side, n, lda, 1, all_double(type_a, type_w, compute)},
                   {a, w, device_work, device_bytes, host_work, host_bytes, info});
}

cusolverStatus_t cusolverDnXsyevdx_bufferSize(
    cusolverDnHandle_t handle, cusolverDnParams_t /*parameters*/, cusolverEigMode_t job,
    cusolverEigRange_t /*range*/, cublasFillMode_t side, int64_t n, cudaDataType type_a,
    const void* /*a*/, int64_t lda, void* /*low*/, void* /*high*/, int64_t /*first*/,
    int64_t /*last*/, int64_t* /*found*/, cudaDataType type_w, const void* /*w*/,
    cudaDataType compute, size_t* on_device, size_t* on_host) {
  return EigenCall{"Xsyevdx", handle, job, side, n, lda, 1, all_double(type_a, type_w, compute)}
      .query(on_device, on_host);
}

cusolverStatus_t cusolverDnXsyevdx(cusolverDnHandle_t handle, cusolverDnParams_t /*parameters*/,
                                   cusolverEigMode_t job, cusolverEigRange_t range,
                                   cublasFillMode_t side, int64_t n, cudaDataType type_a, void* a,
                                   int64_t lda, void* low, void* high, int64_t /*first*/,
                                   int64_t /*last*/, int64_t* found, cudaDataType type_w, void* w,
                                   cudaDataType compute, void* device_work, size_t device_bytes,
                                   void* host_work, size_t host_bytes, int* info) {
  const EigenCall call{"Xsyevdx", handle, job, side,
                       n,         lda,    1,   all_double(type_a, type_w, compute)};
  Rules rules = call.rules().on_host(low, "vl").on_host(high, "vu").on_host(found, "h_meig");
  const double bottom = *static_cast<double*>(low);
  const double top = *static_cast<double*>(high);
  rules.need(range == CUSOLVER_EIG_RANGE_V, "the stand-in takes a range of values")
      .need(bottom < top && std::isfinite(top - bottom), "vl < vu, both finite");
  if (!rules.kept()) return CUSOLVER_STATUS_INVALID_VALUE;
  const cusolverStatus_t status =
      decompose(call, {a, w, device_work, device_bytes, host_work, host_bytes, info});
  if (status != CUSOLVER_STATUS_SUCCESS) return status;
  *found = keep_range(call, static_cast<double*>(a), static_cast<double*>(w), bottom, top);
  return status;
}
