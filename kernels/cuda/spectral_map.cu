// Each pair's value goes into the sums of both its nodes, without atomics. A thread walks one row
// across a strip of columns and keeps that row's share. A segmented sum then adds up the columns.

#include "cuda/parts.cuh"

namespace nodeveil::gpu {
namespace {

constexpr std::size_t strip_width = 32;

template <class PairKernel>
struct WalkStrip {
  PairKernel kernel;
  const double* by_node;
  double* pair_values;
  double* row_shares;
  NODEVEIL_PORTABLE void operator()(std::size_t thread) const {
    const std::size_t nodes = kernel.shape.nodes;
    const std::size_t i = thread % nodes;
    const std::size_t first = thread / nodes * strip_width;
    double share = 0;
    for (std::size_t j = first; j < first + strip_width && j < i; ++j) {
      const std::size_t at = packed_index(nodes, i, j);
      share += pair_values[at] = kernel(at, i, by_node[j]);
    }
    row_shares[thread] = share;
  }
};

struct AddRowShares {
  std::size_t nodes;
  const double* row_shares;
  double* sums;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    double total = sums[i];
    for (std::size_t strip = 0; strip * strip_width < i; ++strip) {
      total += row_shares[strip * nodes + i];
    }
    sums[i] = total;
  }
};

struct ReadDiagonal {
  SpectralShape shape;
  const double* variables;
  double* x;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { x[i] = variables[shape.diagonal(i)]; }
};

struct WriteCorners {
  SpectralShape shape;
  double one;
  const double* total;
  const double* variables;
  double* rows;
  NODEVEIL_PORTABLE void operator()(std::size_t /*only*/) const {
    apply_at_corners(shape, one, *total, variables, rows);
  }
};

struct PriceRowSums {
  SpectralShape shape;
  const double* rows;
  double* prices;
  double* variables;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const {
    prices[i] = row_sum_price(shape, rows, i);
    if (i == 0) variables[shape.kappa()] = adjoint_at_kappa(shape, rows);
  }
};

struct ResidentGraph {
  ResidentGraph(const DenseGraph& graph, const Queue& queue)
      : joined(queue.copy_of(graph.joined)), degrees(queue.copy_of(graph.degrees)) {}

  Array<std::uint8_t> joined;
  Buffer degrees;
};

std::vector<std::size_t> column_starts(std::size_t nodes) {
  std::vector<std::size_t> starts;
  for (std::size_t j = 0; j <= nodes; ++j) starts.push_back(packed_index(nodes, j, j));
  return starts;
}

class SpectralMap final : public AffineMap {
 public:
  SpectralMap(const Queue& queue, Residents& residents, const SpectralAffine& affine)
      : queue_(queue),
        graph_(residents.copy_of<ResidentGraph>(affine.graph, queue)),
        shape_(affine.shape),
        walkers_((shape_.nodes + strip_width - 1) / strip_width * shape_.nodes),
        add_columns_(queue, column_starts(shape_.nodes)),
        by_node_(queue.allocate<double>(shape_.nodes)),
        pair_values_(queue.allocate<double>(packed_size(shape_.nodes))),
        row_shares_(queue.allocate<double>(walkers_)),
        sums_(queue.allocate<double>(shape_.nodes)),
        total_(queue.allocate<double>(1)) {}

  void apply(const double* variables, double* rows, double one) override {
    queue_.for_each(ReadDiagonal{shape_, variables, by_node_.get()}, shape_.nodes);
    visit_pairs(ApplyAtPair{shape_, one, graph_->joined.get(), variables, by_node_.get(), rows});
    queue_.sum(ApplyAtNode{shape_, one, variables, sums_.get(), rows}, shape_.nodes, total_.get());
    queue_.for_each(WriteCorners{shape_, one, total_.get(), variables, rows}, 1);
  }

  void adjoint(const double* rows, double* variables) override {
    queue_.for_each(PriceRowSums{shape_, rows, by_node_.get(), variables}, shape_.nodes);
    visit_pairs(AdjointAtPair{shape_, graph_->joined.get(), rows, by_node_.get(), variables});
    queue_.for_each(AdjointAtNode{shape_, rows, by_node_.get(), sums_.get(), variables},
                    shape_.nodes);
  }

  void inverse_column_norms(double* variables) override {
    visit_pairs(NormAtPair{shape_, graph_->joined.get(), variables});
    queue_.for_each(NormAtNode{shape_, graph_->degrees.get(), sums_.get(), variables},
                    shape_.nodes);
  }

 private:
  /// Leaves the row sums in `sums_`. The diagonal of `pair_values_` stays 0.
  template <class PairKernel>
  void visit_pairs(const PairKernel& kernel) {
    queue_.for_each(
        WalkStrip<PairKernel>{kernel, by_node_.get(), pair_values_.get(), row_shares_.get()},
        walkers_);
    add_columns_(pair_values_.get(), sums_.get());
    queue_.for_each(AddRowShares{shape_.nodes, row_shares_.get(), sums_.get()}, shape_.nodes);
  }

  const Queue& queue_;
  std::shared_ptr<const ResidentGraph> graph_;
  SpectralShape shape_;
  std::size_t walkers_;
  SegmentSums add_columns_;
  Buffer by_node_;
  Buffer pair_values_;
  Buffer row_shares_;
  Buffer sums_;
  Buffer total_;
};

}  // namespace

std::unique_ptr<AffineMap> make_map(const Queue& queue, Residents& residents,
                                    const SpectralAffine& affine) {
  return std::make_unique<SpectralMap>(queue, residents, affine);
}

}  // namespace nodeveil::gpu
