#include <Eigen/Core>
#include <future>
#include <limits>

#include "cpu/blas_buffers.hpp"
#include "cpu/cpu_backend.hpp"
#include "cpu/workers.hpp"
#include "device/cuda_loader.hpp"
#include "selftest/operation_checks.hpp"

namespace nodeveil {

double relative_error(const std::vector<double>& found, const std::vector<double>& expected) {
  if (found.size() != expected.size()) return std::numeric_limits<double>::infinity();
  const auto size = static_cast<Eigen::Index>(found.size());
  const Eigen::Map<const Eigen::VectorXd> reference(expected.data(), size);
  return (Eigen::Map<const Eigen::VectorXd>(found.data(), size) - reference).norm() /
         std::max(reference.norm(), 1e-300);
}

std::vector<DeviceCheck> selftest() {
  const std::vector<CudaCard> cards = usable_gpus();
  std::vector<DeviceCheck> results;
  const BlasBuffers blas(Threads(0).count() + 2);
  std::vector<OperationCheck> checks = operation_checks(switching_points());
  std::ranges::move(factor_checks(), std::back_inserter(checks));
  for (const OperationCheck& check : checks) {
    const std::vector<double> expected = check.run(make_cpu_backend(0));
    for (const CudaCard& found : cards) {
      DeviceCheck result{found.index, check.name, check.size, 0, check.tolerance, {}};
      try {
        const auto card = cuda_module().open(found.index, check.points);
        std::vector<std::future<std::vector<double>>> runs;
        runs.reserve(static_cast<std::size_t>(check.streams));
        for (int stream = 0; stream < check.streams; ++stream)
          runs.push_back(std::async(std::launch::async, check.run, card->lease()));
        for (auto& run : runs) {
          const double error = relative_error(run.get(), expected);
          if (!(error <= result.error) && !std::isnan(result.error)) result.error = error;
        }
      } catch (const DeviceFault& fault) {
        result.fault = fault.what();
      }
      results.push_back(result);
    }
  }
  return results;
}

}  // namespace nodeveil
