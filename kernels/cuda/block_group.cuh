#pragma once

#include <vector>

#include "cuda/eigensolver.cuh"

namespace nodeveil::gpu {

struct BlockPlace {
  std::size_t start;  ///< Its first row.
  double sign;        ///< Makes its thin side the positive one.
};

/// PSD blocks of one order that one call to an eigensolver projects.
class BlockGroup {
 public:
  BlockGroup(const Queue& queue, EigenMethod method, std::size_t order,
             std::vector<BlockPlace> places);

  [[nodiscard]] Eigenproblem eigenproblem() const;
  [[nodiscard]] const std::vector<BlockPlace>& places() const { return places_; }

  /// `products` is scratch for as many full matrices as there are blocks.
  void project(Eigensolver& eigensolver, double* products, const double* point, double* projected);
  [[nodiscard]] std::vector<double> thin_factor(std::size_t member) const;

 private:
  void multiply_factors(double* products) const;

  const Queue* queue_;
  EigenMethod method_;
  std::size_t order_;
  std::vector<BlockPlace> places_;
  Array<BlockPlace> resident_places_;
  Buffer factors_;
  Buffer values_;
  Array<int> info_;
  std::size_t columns_ = 0;  // Of each factor. Those of values that are not positive are zero.
};

}  // namespace nodeveil::gpu
