// A hub's row can hold most of a matrix. So a short row gets one thread, and a long one gets as
// many warps as keep every thread's share short. A segmented sum then adds each long row's shares.

#include "cuda/parts.cuh"
#include "elementwise/sparse.hpp"

namespace nodeveil::gpu {
namespace {

constexpr std::size_t warp_size = 32;
constexpr std::size_t most_entries_a_thread = 32;

struct ShortRow {
  SparseRow product;
  NODEVEIL_PORTABLE void operator()(std::size_t row) const {
    if (product.matrix.length(row) <= most_entries_a_thread) product(row);
  }
};

struct LongRowShare {
  SparseView matrix;
  const std::size_t* long_rows;
  const std::size_t* first_threads;
  const std::size_t* warp_owners;
  const double* input;
  double* shares;
  NODEVEIL_PORTABLE void operator()(std::size_t thread) const {
    const std::size_t owner = warp_owners[thread / warp_size];
    const std::size_t first = first_threads[owner];
    shares[thread] =
        matrix.dot(long_rows[owner], input, thread - first, first_threads[owner + 1] - first);
  }
};

struct Scatter {
  const std::size_t* places;
  const double* source;
  double* target;
  NODEVEIL_PORTABLE void operator()(std::size_t i) const { target[places[i]] = source[i]; }
};

struct LongRows {
  explicit LongRows(const SparseMatrix& matrix) {
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      const std::size_t length = matrix.row_starts[row + 1] - matrix.row_starts[row];
      if (length <= most_entries_a_thread) continue;
      const std::size_t warps = 1 + (length - 1) / (warp_size * most_entries_a_thread);
      warp_owners.insert(warp_owners.end(), warps, rows.size());
      rows.push_back(row);
      first_threads.push_back(warp_owners.size() * warp_size);
    }
  }

  std::vector<std::size_t> rows;
  std::vector<std::size_t> first_threads{0};
  std::vector<std::size_t> warp_owners;  // Places in `rows`.
};

struct ResidentMatrix {
  ResidentMatrix(const SparseMatrix& matrix, const Queue& queue)
      : rows(matrix.rows()),
        plan(matrix),
        row_starts(queue.copy_of(matrix.row_starts)),
        indices(queue.copy_of(matrix.indices)),
        values(queue.copy_of(matrix.values)),
        long_rows(queue.copy_of(plan.rows)),
        first_threads(queue.copy_of(plan.first_threads)),
        warp_owners(queue.copy_of(plan.warp_owners)) {}

  std::size_t rows;
  LongRows plan;
  Array<std::size_t> row_starts;
  Array<std::uint32_t> indices;
  Buffer values;
  Array<std::size_t> long_rows;
  Array<std::size_t> first_threads;
  Array<std::size_t> warp_owners;
};

struct ResidentOperator {
  ResidentOperator(const SparseOperator& matrix, const Queue& queue)
      : by_row(matrix.by_row, queue), by_column(matrix.by_column, queue) {}

  ResidentMatrix by_row;
  ResidentMatrix by_column;
};

/// One solver's products with a shared matrix.
class SparseProduct {
 public:
  SparseProduct(const Queue& queue, const ResidentMatrix& matrix)
      : queue_(queue),
        matrix_(matrix),
        add_shares_(queue, matrix.plan.first_threads),
        shares_(queue.allocate<double>(matrix.plan.first_threads.back())),
        totals_(queue.allocate<double>(matrix.plan.rows.size())) {}

  void operator()(const double* input, double* output) const {
    const SparseView view{matrix_.row_starts.get(), matrix_.indices.get(), matrix_.values.get()};
    queue_.for_each(ShortRow{{view, input, output}}, matrix_.rows);
    queue_.for_each(LongRowShare{view, matrix_.long_rows.get(), matrix_.first_threads.get(),
                                 matrix_.warp_owners.get(), input, shares_.get()},
                    matrix_.plan.first_threads.back());
    add_shares_(shares_.get(), totals_.get());
    queue_.for_each(Scatter{matrix_.long_rows.get(), totals_.get(), output},
                    matrix_.plan.rows.size());
  }

 private:
  const Queue& queue_;
  const ResidentMatrix& matrix_;
  SegmentSums add_shares_;
  Buffer shares_;
  Buffer totals_;
};

class SparseMap final : public AffineMap {
 public:
  SparseMap(const Queue& queue, Residents& residents, const SparseAffine& affine)
      : queue_(queue),
        original_(affine.matrix),
        matrix_(residents.copy_of<ResidentOperator>(original_, queue)),
        forward_(queue, matrix_->by_row),
        backward_(queue, matrix_->by_column),
        offset_size_(affine.offset.size()),
        offset_(queue.copy_of(affine.offset)) {}

  void apply(const double* variables, double* rows, double one) override {
    forward_(variables, rows);
    if (one != 0) queue_.for_each(SubtractScaled{-one, offset_.get(), rows}, offset_size_);
  }
  void adjoint(const double* rows, double* variables) override { backward_(rows, variables); }
  void inverse_column_norms(double* variables) override {
    const std::vector<double> inverses = original_->inverse_column_norms();
    queue_.upload(inverses.data(), variables, inverses.size() * sizeof(double));
  }

 private:
  const Queue& queue_;
  std::shared_ptr<const SparseOperator> original_;
  std::shared_ptr<const ResidentOperator> matrix_;
  SparseProduct forward_;
  SparseProduct backward_;
  std::size_t offset_size_;
  Buffer offset_;
};

}  // namespace

std::unique_ptr<AffineMap> make_map(const Queue& queue, Residents& residents,
                                    const SparseAffine& affine) {
  return std::make_unique<SparseMap>(queue, residents, affine);
}

}  // namespace nodeveil::gpu
