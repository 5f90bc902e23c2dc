#pragma once

#include <variant>

#include "trusted/certify/spectral/chebyshev_test.hpp"
#include "trusted/certify/spectral/step_kernels.hpp"

namespace nodeveil {

/// A device that holds the graph's lists. It is trusted, so only `--certify-on gpu` lets one in.
class StepDevice {
 public:
  using Kernel = std::variant<SumRuns, AddRuns, StepRows>;
  struct Memory {
    const std::uint64_t* starts;  ///< One for every node, and the end.
    const std::uint32_t* neighbours;
    double* room;
  };

  virtual ~StepDevice() = default;

  /// With room for at least this many numbers.
  virtual Memory memory(std::size_t size) = 0;
  virtual void upload(const void* source, double* target, std::size_t size) = 0;
  virtual void download(const double* source, void* target, std::size_t size) = 0;
  virtual void run(const Kernel& kernel, std::size_t threads) = 0;
  /// Throws, so that the device is not used again.
  [[noreturn]] virtual void report_mismatch() = 0;
};

/// Enough room for any test of at most this rank.
std::size_t room_for_steps(std::size_t order, std::size_t entries, std::size_t rank);

/// Whether every vector of the recurrence is short. The host takes the first and the last step
/// again, and two that it draws at random. So one wrong step between them has 2 chances in K.
bool stays_short_on(StepDevice& device, const ScaledOperator& matrix, const Recurrence& recurrence,
                    const VectorBlock& start, TestBudget budget);

}  // namespace nodeveil
