#include <Eigen/Core>
#include <limits>

#include "cpu/cpu_backend.hpp"
#include "device/cuda_loader.hpp"
#include "selftest/operation_checks.hpp"

namespace nodeveil {
namespace {

double relative_error(const std::vector<double>& found, const std::vector<double>& expected) {
  if (found.size() != expected.size()) return std::numeric_limits<double>::infinity();
  const auto size = static_cast<Eigen::Index>(found.size());
  const Eigen::Map<const Eigen::VectorXd> reference(expected.data(), size);
  return (Eigen::Map<const Eigen::VectorXd>(found.data(), size) - reference).norm() /
         std::max(reference.norm(), 1e-300);
}

}  // namespace

std::vector<DeviceCheck> selftest() {
  const std::vector<CudaCard> cards = usable_cards();
  std::vector<DeviceCheck> results;
  for (const OperationCheck& check : operation_checks()) {
    const std::vector<double> expected = check.run(make_cpu_backend(0));
    for (const CudaCard& found : cards) {
      DeviceCheck result{found.index, check.name, check.size, 0, check.tolerance, {}};
      try {
        const auto card = cuda_module().open(found.index, check.points);
        result.error = relative_error(check.run(card->lease()), expected);
      } catch (const DeviceFault& fault) {
        result.fault = fault.what();
      }
      results.push_back(result);
    }
  }
  return results;
}

}  // namespace nodeveil
