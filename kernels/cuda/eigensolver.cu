#include "cuda/eigensolver.cuh"

#include <cstdint>
#include <limits>

namespace nodeveil::gpu {
namespace {

constexpr cusolverEigMode_t with_vectors = CUSOLVER_EIG_MODE_VECTOR;
constexpr cublasFillMode_t lower = CUBLAS_FILL_MODE_LOWER;
constexpr cudaDataType real = CUDA_R_64F;

/// The values (0, top]. An infinite end is not documented to work.
struct PositiveRange {
  double bottom = 0;
  double top = 1e100;
};

struct WorkspaceSize {
  std::size_t device = 0;
  std::size_t host = 0;
};

WorkspaceSize workspace_for(const Queue& queue, const Eigenproblem& problem) {
  const auto n = static_cast<std::int64_t>(problem.order);
  WorkspaceSize size;
  if (problem.method == EigenMethod::batched) {
    check(cusolverDnXsyevBatched_bufferSize(queue.solver(), queue.solver_parameters(), with_vectors,
                                            lower, n, real, problem.matrices, n, real,
                                            problem.values, real, &size.device, &size.host,
                                            static_cast<std::int64_t>(problem.count)),
          "cusolverDnXsyevBatched_bufferSize");
  } else if (problem.method == EigenMethod::dense) {
    check(cusolverDnXsyevd_bufferSize(queue.solver(), queue.solver_parameters(), with_vectors,
                                      lower, n, real, problem.matrices, n, real, problem.values,
                                      real, &size.device, &size.host),
          "cusolverDnXsyevd_bufferSize");
  } else {
    PositiveRange range;
    std::int64_t found = 0;
    check(cusolverDnXsyevdx_bufferSize(queue.solver(), queue.solver_parameters(), with_vectors,
                                       CUSOLVER_EIG_RANGE_V, lower, n, real, problem.matrices, n,
                                       &range.bottom, &range.top, 1, n, &found, real,
                                       problem.values, real, &size.device, &size.host),
          "cusolverDnXsyevdx_bufferSize");
  }
  return size;
}

// The manual allows 2^31 - 1 entries, but failures are reported past 2^31 bytes.
constexpr std::size_t most_entries = std::numeric_limits<std::int32_t>::max() / sizeof(double);

}  // namespace

bool fits_a_batch(std::size_t order) { return order * order <= most_entries; }

// Failures are reported past about 32,000 matrices. The workspace is hundreds of kilobytes for
// each, however small it is.
std::size_t most_in_batch(const Queue& queue, std::size_t order, std::size_t count) {
  count = std::min({count, most_entries / (order * order), std::size_t{16000}});
  const auto workspace = [&] {
    return workspace_for(queue, {EigenMethod::batched, order, count, nullptr, nullptr, nullptr})
        .device;
  };
  while (count > 1 && workspace() > most_batched_workspace) count = (count + 1) / 2;
  return count;
}

Eigensolver::Eigensolver(const Queue& queue, const std::vector<Eigenproblem>& problems)
    : queue_(queue) {
  for (const Eigenproblem& problem : problems) {
    const WorkspaceSize size = workspace_for(queue, problem);
    device_bytes_ = std::max(device_bytes_, size.device);
    on_host_.resize(std::max(on_host_.size(), size.host));
  }
  on_device_ = queue.allocate<std::byte>(device_bytes_);
}

std::size_t Eigensolver::solve(const Eigenproblem& problem) {
  const auto n = static_cast<std::int64_t>(problem.order);
  std::int64_t found = n;
  if (problem.method == EigenMethod::batched) {
    check(cusolverDnXsyevBatched(queue_.solver(), queue_.solver_parameters(), with_vectors, lower,
                                 n, real, problem.matrices, n, real, problem.values, real,
                                 on_device_.get(), device_bytes_, on_host_.data(), on_host_.size(),
                                 problem.info, static_cast<std::int64_t>(problem.count)),
          "cusolverDnXsyevBatched");
  } else if (problem.method == EigenMethod::dense) {
    check(cusolverDnXsyevd(queue_.solver(), queue_.solver_parameters(), with_vectors, lower, n,
                           real, problem.matrices, n, real, problem.values, real, on_device_.get(),
                           device_bytes_, on_host_.data(), on_host_.size(), problem.info),
          "cusolverDnXsyevd");
  } else {
    PositiveRange range;
    check(
        cusolverDnXsyevdx(queue_.solver(), queue_.solver_parameters(), with_vectors,
                          CUSOLVER_EIG_RANGE_V, lower, n, real, problem.matrices, n, &range.bottom,
                          &range.top, 1, n, &found, real, problem.values, real, on_device_.get(),
                          device_bytes_, on_host_.data(), on_host_.size(), problem.info),
        "cusolverDnXsyevdx");
  }
  queue_.note_failures(problem.info, problem.count);
  return static_cast<std::size_t>(std::clamp<std::int64_t>(found, 0, n));
}

}  // namespace nodeveil::gpu
