#pragma once

#include <atomic>
#include <cstddef>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "cpu/blas_buffers.hpp"
#include "cpu/workers.hpp"
#include "device_module.hpp"
#include "nodeveil/execution.hpp"

namespace nodeveil {

struct ProblemSize {
  std::size_t rows = 0;
  std::size_t device_bytes = 0;
  bool uses_blas = false;
  bool is_game = false;  ///< Its rows are then entries of the neighbour lists.
};

/// How many entries of the neighbour lists the spectral program has visited, and where.
struct EdgeVisits {
  std::atomic<std::uint64_t> search_on_gpus = 0;
  std::atomic<std::uint64_t> search_on_host = 0;
  std::atomic<std::uint64_t> in_tests = 0;
};

/// The CPU and the GPUs of one run. It chooses where each solver runs, and how many run at once.
/// That changes time and rounding, and never what a bracket certifies.
class Devices {
 public:
  /// Throws `InputError` if work cannot be run this way.
  explicit Devices(Execution execution);
  /// For a benchmark that watches the CPU's back end.
  Devices(Execution execution, std::shared_ptr<Backend> cpu);

  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] const Workers& host() const { return host_; }

  [[nodiscard]] std::shared_ptr<Backend> cpu() const { return cpu_; }
  /// Throws `Cancelled` if the caller asks for it. On any other thread it does nothing.
  void poll() const;

  [[nodiscard]] bool has_gpus() const { return !gpus_.empty() && !given_up_; }

  /// Call it before any work that uses the host's BLAS. It may throw `std::bad_alloc`.
  void need_blas();

  /// Says that solvers of this size are coming, so that `batch_size` can allow for them.
  void expect(ProblemSize size);
  /// The least busy GPU, or else the CPU. Any thread may call it.
  std::shared_ptr<Backend> lease(ProblemSize size);

  /// How many GPUs would take problems of this size. It opens none.
  std::size_t gpus_for(ProblemSize size);
  /// How many candidates to take up together. `on_cpu` is the number that suits the CPU.
  [[nodiscard]] std::size_t batch_size(std::size_t on_cpu) const {
    return batch_size(expected_, on_cpu, 8);
  }
  [[nodiscard]] std::size_t batch_size(ProblemSize size, std::size_t on_cpu,
                                       std::size_t most_a_gpu) const;
  /// How many solvers may be held at once. There is no limit until an allocation fails.
  [[nodiscard]] std::size_t solver_limit() const { return solver_limit_; }

  EdgeVisits& visits() { return visits_; }
  SearchConstants& search_constants() { return search_constants_; }

  /// After a fault among this many solvers: holds fewer of them, or else gives up the GPUs.
  void recover(const DeviceFault& fault, std::size_t solvers);

  /// Runs work on one solver, again from its start after each fault.
  template <class Work>
  auto retrying(const Work& work) {
    while (true) {
      try {
        return work();
      } catch (const DeviceFault& fault) {
        recover(fault, 1);
      }
    }
  }

 private:
  struct OpenGpu {
    int index = 0;
    std::unique_ptr<Gpu> card;  // Null until work is about to run on it.
    std::size_t free_bytes = 0;
    std::shared_ptr<int> leases = std::make_shared<int>();  // Counted by its owners.
  };

  void find_gpus(ProblemSize size);
  [[nodiscard]] bool wants_gpu(ProblemSize size) const;
  [[nodiscard]] bool takes_gpu(ProblemSize size) const { return wants_gpu(size) && !gpus_.empty(); }

  Execution execution_;
  std::thread::id caller_ = std::this_thread::get_id();
  Workers host_;
  std::shared_ptr<Backend> cpu_;
  SwitchingPoints points_;
  std::mutex mutex_;
  EdgeVisits visits_;
  SearchConstants search_constants_;
  std::optional<BlasBuffers> blas_;
  std::vector<OpenGpu> gpus_;
  bool surveyed_ = false;
  bool given_up_ = false;
  ProblemSize expected_;
  std::size_t solver_limit_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace nodeveil
