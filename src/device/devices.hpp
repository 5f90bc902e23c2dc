#pragma once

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
};

/// The CPU and the cards of one run. It chooses where each solver runs, and how many run at once.
/// That changes time and rounding, and never what a bracket certifies.
class Devices {
 public:
  /// Throws `InputError` if work cannot be run this way.
  explicit Devices(Execution execution);

  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] const Workers& host() const { return host_; }

  [[nodiscard]] std::shared_ptr<Backend> cpu() const { return cpu_; }
  /// Throws `Cancelled` if the caller asks for it. On any other thread it does nothing.
  void poll() const;

  [[nodiscard]] bool has_cards() const { return !cards_.empty() && !given_up_; }

  /// Call it before any work that uses the host's BLAS. It may throw `std::bad_alloc`.
  void need_blas();

  /// Says that solvers of this size are coming, so that `batch_size` can allow for them.
  void expect(ProblemSize size);
  /// The least busy card, or else the CPU. Any thread may call it.
  std::shared_ptr<Backend> lease(ProblemSize size);

  /// How many candidates to take up together. `on_cpu` is the number that suits the CPU.
  [[nodiscard]] std::size_t batch_size(std::size_t on_cpu) const;
  /// How many solvers may be held at once. There is no limit until an allocation fails.
  [[nodiscard]] std::size_t solver_limit() const { return solver_limit_; }

  /// After a fault among this many solvers: holds fewer of them, or else gives up the cards.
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
  struct OpenCard {
    std::unique_ptr<Card> card;
    std::size_t free_bytes = 0;
    std::shared_ptr<int> leases = std::make_shared<int>();  // Counted by its owners.
  };

  void open_cards();
  [[nodiscard]] bool wants_card(ProblemSize size) const;
  [[nodiscard]] bool takes_card(ProblemSize size) const {
    return wants_card(size) && !cards_.empty();
  }

  Execution execution_;
  std::thread::id caller_ = std::this_thread::get_id();
  Workers host_;
  std::shared_ptr<Backend> cpu_;
  SwitchingPoints points_;
  std::mutex mutex_;
  std::optional<BlasBuffers> blas_;
  std::vector<OpenCard> cards_;
  bool surveyed_ = false;
  bool given_up_ = false;
  ProblemSize expected_;
  std::size_t solver_limit_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace nodeveil
