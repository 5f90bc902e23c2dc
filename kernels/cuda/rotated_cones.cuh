#pragma once

#include "cuda/queue.cuh"
#include "elementwise/cone.hpp"

namespace nodeveil::gpu {

/// The rows of the rotated cones, each with the cone that it lies in.
struct RotatedRows {
  const std::size_t* starts;
  const std::uint32_t* owners;
  const double* point;
};

struct SquareTails {
  RotatedRows rows;
  double* squares;
  NODEVEIL_PORTABLE void operator()(std::size_t row) const {
    squares[row] = row < rows.starts[rows.owners[row]] + 2 ? 0 : rows.point[row] * rows.point[row];
  }
};

struct ProjectRotatedRow {
  RotatedRows rows;
  const double* tails;
  double* projected;
  NODEVEIL_PORTABLE void operator()(std::size_t row) const {
    const std::size_t start = rows.starts[rows.owners[row]];
    projected[row] =
        RotatedProjection::of(rows.point[start], rows.point[start + 1], tails[rows.owners[row]])
            .at(row - start, rows.point[row]);
  }
};

/// Projects on all rotated second-order cones at once, with a thread for each row.
class RotatedCones {
 public:
  RotatedCones(const Queue& queue, const std::vector<std::size_t>& starts)
      : queue_(queue),
        rows_(starts.back()),
        starts_(queue.copy_of(starts)),
        owners_(queue.copy_of(owners_of(starts))),
        add_squares_(queue, starts),
        squares_(queue.allocate<double>(rows_)),
        tails_(queue.allocate<double>(starts.size() - 1)) {}

  void project(const double* point, double* projected) const {
    const RotatedRows rows{starts_.get(), owners_.get(), point};
    queue_.for_each(SquareTails{rows, squares_.get()}, rows_);
    add_squares_(squares_.get(), tails_.get());
    queue_.for_each(ProjectRotatedRow{rows, tails_.get(), projected}, rows_);
  }

 private:
  static std::vector<std::uint32_t> owners_of(const std::vector<std::size_t>& starts) {
    std::vector<std::uint32_t> owners;
    for (std::uint32_t cone = 0; cone + 1 < starts.size(); ++cone)
      owners.resize(starts[cone + 1], cone);
    return owners;
  }

  const Queue& queue_;
  std::size_t rows_;
  Array<std::size_t> starts_;
  Array<std::uint32_t> owners_;
  SegmentSums add_squares_;
  Buffer squares_;
  Buffer tails_;
};

}  // namespace nodeveil::gpu
