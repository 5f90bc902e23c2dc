#include "device/devices.hpp"

#include <algorithm>
#include <utility>

#include "cpu/cpu_backend.hpp"
#include "device/cuda_loader.hpp"
#include "trusted/refusal.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

// The rest is left to the libraries' handles, and to fragmentation.
constexpr double usable_memory_share = 0.85;

struct AddedExecution {
  Solver solver = Solver::automatic;
};

}  // namespace

Execution& Execution::set_solver(Solver solver) {
  change<AddedExecution>(reserved).solver = solver;
  return *this;
}

Solver Execution::solver() const { return added<AddedExecution>(reserved).solver; }

void validate(const Execution& execution) {
  if (execution.threads < 0 || execution.threads > 1024) {
    throw OptionError(flag("threads") + " must be from 1 to 1024, or 0 for every core");
  }
  if (execution.device != Device::cpu) switching_points();
  if (execution.device == Device::cuda) usable_gpus();
}

Devices::Devices(Execution execution) : Devices(std::move(execution), nullptr) {}

Devices::Devices(Execution execution, std::shared_ptr<Backend> cpu)
    : execution_(std::move(execution)),
      host_(execution_.threads),
      cpu_(cpu ? std::move(cpu) : make_cpu_backend(execution_.threads)) {
  validate(execution_);
  if (execution_.device != Device::cpu) points_ = switching_points();
}

void Devices::poll() const {
  if (execution_.cancelled && std::this_thread::get_id() == caller_ && execution_.cancelled())
    throw Cancelled();
}

bool Devices::wants_gpu(ProblemSize size) const {
  if (given_up_ || execution_.device == Device::cpu) return false;
  return execution_.device == Device::cuda ||
         size.rows >= (size.is_game ? points_.game_from : points_.auto_from);
}

void Devices::find_gpus(ProblemSize size) {
  if (!wants_gpu(size) || std::exchange(surveyed_, true) || !may_have_gpus()) return;
  for (const CudaCard& found : survey_devices(Survey::glance).cards) {
    if (found.problem.empty()) gpus_.push_back({found.index, nullptr, found.free_bytes});
  }
}

std::size_t Devices::gpus_for(ProblemSize size) {
  const std::scoped_lock lock(mutex_);
  find_gpus(size);
  return takes_gpu(size) ? gpus_.size() : 0;
}

void Devices::need_blas() {
  const std::scoped_lock lock(mutex_);
  if (!blas_) blas_.emplace(host_.count());
}

void Devices::expect(ProblemSize size) {
  if (size.uses_blas) need_blas();
  const std::scoped_lock lock(mutex_);
  expected_ = size;
  find_gpus(size);
}

std::shared_ptr<Backend> Devices::lease(ProblemSize size) {
  expect(size);
  const std::scoped_lock lock(mutex_);
  if (!takes_gpu(size)) return cpu_;
  OpenGpu& chosen = *std::ranges::min_element(
      gpus_, {}, [](const OpenGpu& open) { return open.leases.use_count(); });
  if (!chosen.card) {
    chosen.card = cuda_module().open(chosen.index, points_);
    chosen.free_bytes = chosen.card->free_bytes();
  }
  const std::shared_ptr<Backend> backend = chosen.card->lease();
  return {std::make_shared<std::pair<Array<int>, Array<Backend>>>(chosen.leases, backend),
          backend.get()};
}

std::size_t Devices::batch_size(ProblemSize size, std::size_t on_cpu,
                                std::size_t most_a_gpu) const {
  if (!takes_gpu(size)) return on_cpu;
  std::size_t solvers = 0;
  for (const OpenGpu& open : gpus_) {
    const auto room =
        static_cast<std::size_t>(usable_memory_share * static_cast<double>(open.free_bytes));
    solvers += std::min(room / std::max<std::size_t>(size.device_bytes, 1), most_a_gpu);
  }
  return std::clamp<std::size_t>(solvers, 1, solver_limit_);
}

void Devices::recover(const DeviceFault& fault, std::size_t solvers) {
  if (given_up_) return;
  // Finished solvers keep their memory until there is a limit, so even one solver gets a second
  // try.
  if (fault.out_of_memory && solver_limit_ > 1) {
    solver_limit_ = std::max<std::size_t>(std::min(solvers, solver_limit_) / 2, 1);
    return;
  }
  given_up_ = true;
  solver_limit_ = std::numeric_limits<std::size_t>::max();
  if (execution_.warning) {
    execution_.warning(std::string(fault.what()) + ". The same work goes on, on the CPU");
  }
}

}  // namespace nodeveil
