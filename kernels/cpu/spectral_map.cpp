#include "cpu/parts.hpp"

namespace nodeveil {
namespace {

/// Runs a pair kernel down every `stride`-th column, and adds its values to both nodes' sums.
template <class Kernel>
NODEVEIL_VECTORISED void visit_columns(const Kernel kernel, const double* by_node,
                                       std::size_t first, std::size_t stride, double* sums) {
  const std::size_t nodes = kernel.shape.nodes;
  std::fill_n(sums, nodes, 0.0);
  for (std::size_t j = first; j < nodes; j += stride) {
    const std::size_t start = kernel.shape.diagonal(j) - j;
    const double at_j = by_node[j];
    double column_sum = 0;
#pragma omp simd reduction(+ : column_sum)
    for (std::size_t i = j + 1; i < nodes; ++i) {
      const double value = kernel(start + i, i, at_j);
      sums[i] += value;
      column_sum += value;
    }
    sums[j] += column_sum;
  }
}

class SpectralMap final : public AffineMap {
 public:
  SpectralMap(Workers workers, const SpectralAffine& affine)
      : workers_(workers),
        graph_(affine.graph),
        joined_(graph_->joined.data()),
        shape_(affine.shape),
        tiles_(Workers::tiles_for(packed_size(shape_.nodes) / 4)),
        by_node_(shape_.nodes),
        sums_(tiles_ * shape_.nodes) {}

  void apply(const double* variables, double* rows, double one) override {
    for (std::size_t i = 0; i < shape_.nodes; ++i) by_node_[i] = variables[shape_.diagonal(i)];
    visit_pairs(ApplyAtPair{shape_, one, joined_, variables, by_node_.data(), rows});
    const double total =
        sum_range(ApplyAtNode{shape_, one, variables, sums_.data(), rows}, 0, shape_.nodes);
    apply_at_corners(shape_, one, total, variables, rows);
  }

  void adjoint(const double* rows, double* variables) override {
    for (std::size_t i = 0; i < shape_.nodes; ++i) by_node_[i] = row_sum_price(shape_, rows, i);
    visit_pairs(AdjointAtPair{shape_, joined_, rows, by_node_.data(), variables});
    run_range(AdjointAtNode{shape_, rows, by_node_.data(), sums_.data(), variables}, 0,
              shape_.nodes);
    variables[shape_.kappa()] = adjoint_at_kappa(shape_, rows);
  }

  void inverse_column_norms(double* variables) override {
    visit_pairs(NormAtPair{shape_, joined_, variables});
    run_range(NormAtNode{shape_, graph_->degrees.data(), sums_.data(), variables}, 0, shape_.nodes);
  }

 private:
  /// Leaves the row sums at the front of `sums_`.
  template <class Kernel>
  void visit_pairs(const Kernel& kernel) {
    const std::size_t nodes = shape_.nodes;
    workers_.for_each(tiles_, [&](std::size_t tile) {
      visit_columns(kernel, by_node_.data(), tile, tiles_, sums_.data() + tile * nodes);
    });
    for (std::size_t tile = 1; tile < tiles_; ++tile) {
      run_range(SubtractScaled{-1, sums_.data() + tile * nodes, sums_.data()}, 0, nodes);
    }
  }

  Workers workers_;
  std::shared_ptr<const DenseGraph> graph_;
  const std::uint8_t* joined_;
  SpectralShape shape_;
  std::size_t tiles_;
  std::vector<double> by_node_;
  std::vector<double> sums_;
};

}  // namespace

std::unique_ptr<AffineMap> make_map(Workers workers, const SpectralAffine& affine) {
  return std::make_unique<SpectralMap>(workers, affine);
}

}  // namespace nodeveil
