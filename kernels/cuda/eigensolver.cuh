#pragma once

#include <cstddef>
#include <vector>

#include "cuda/queue.cuh"

namespace nodeveil::gpu {

enum class EigenMethod { batched, dense, partial };

/// How many of `count` matrices of this order the batched eigensolver takes in one call.
std::size_t most_in_batch(const Queue& queue, std::size_t order, std::size_t count);
/// Whether it takes even one.
bool fits_a_batch(std::size_t order);

/// One of cuSOLVER's eigensolvers, for `count` matrices that lie one after another. Only the
/// batched method takes more than one.
struct Eigenproblem {
  EigenMethod method;
  std::size_t order;
  std::size_t count;
  double* matrices;
  double* values;
  int* info;
};

/// Runs eigenproblems one after another in one workspace. cuSOLVER may wait inside a call.
class Eigensolver {
 public:
  Eigensolver(const Queue& queue, const std::vector<Eigenproblem>& problems);

  /// Replaces each matrix's leading columns by eigenvectors, in rising order, and returns how many.
  /// They include every one with a positive value.
  std::size_t solve(const Eigenproblem& problem);

 private:
  const Queue& queue_;
  std::size_t device_bytes_ = 0;
  Array<std::byte> on_device_;
  std::vector<std::byte> on_host_;
};

}  // namespace nodeveil::gpu
