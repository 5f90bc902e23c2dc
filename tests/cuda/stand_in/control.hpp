#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "nodeveil/export.hpp"

// Imaginary CUDA GPUs, made of host memory, BLAS and LAPACK. They run the back end's own source.

namespace nodeveil::stand_in {

struct Setup {
  int cards = 1;
  int driver = 13000;
  int capability = 80;
  std::size_t memory = std::size_t{1} << 32;
  std::size_t taken_unseen = 0;  ///< Bytes that are reported as free, and cannot be allocated.
  long faulty_launch = 0;        ///< From 1. That kernel faults, and every later call fails.
  long diverging_solve = 0;      ///< From 1. That eigensolver call sets `info` and leaves garbage.
  int failing_handles = 0;       ///< So many cuSOLVER handles cannot be made, after the first.
  double eigenvector_error = 0;  ///< The size of noise that is added with no error reported.
  std::size_t spoiled_upload = 0;  ///< An upload of this many bytes arrives as zeros.
};

struct Counts {
  long allocations = 0;
  long frees = 0;
  long transfers = 0;
  long waits = 0;
  long launches = 0;
  long solves = 0;
  long refused_allocations = 0;
  std::size_t widest_launch = 0;
  std::size_t peak_bytes = 0;
  std::size_t live_bytes = 0;
  std::vector<std::size_t> upload_sizes;
  std::vector<long> launches_by_gpu;
  std::set<int> contexts;  ///< The GPUs that were ever made current.
  long handles = 0;
  std::vector<std::string> broken_rules;
};

/// Replaces the GPUs and clears the counts. Until then there are STAND_IN_GPUS GPUs, or none.
NODEVEIL_API void plug_in(const Setup& setup);
NODEVEIL_API Counts counts();

}  // namespace nodeveil::stand_in
