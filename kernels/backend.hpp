#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "cones.hpp"
#include "elementwise/admm.hpp"
#include "elementwise/spectral.hpp"

// All that the solver asks of a device. Every raw pointer here is in the back end's memory, and
// every span or vector is in the host's.

namespace nodeveil {

using Buffer = std::unique_ptr<double, void (*)(double*)>;

using Transform = std::variant<Copy, Reflect, Relax, Step, Turn, ShrinkDual, SubtractScaled>;
using Reduction = std::variant<SquaredNorm, SquaredDistance, StartDescent, UpdateResidual>;

/// variables -> A variables + b
class AffineMap {
 public:
  virtual ~AffineMap() = default;
  /// rows = A variables + one b, so `one` = 0 gives the linear part.
  virtual void apply(const double* variables, double* rows, double one) = 0;
  /// variables = A^T rows
  virtual void adjoint(const double* rows, double* variables) = 0;
  /// Writes 1 over each column's squared norm, or a positive value near it.
  virtual void inverse_column_norms(double* variables) = 0;
};

/// Compressed sparse rows.
struct SparseMatrix {
  std::size_t columns = 0;
  std::vector<std::size_t> row_starts{0};
  std::vector<std::uint32_t> indices;
  std::vector<double> values;
};

/// A graph that a back end holds once, and makes the spectral program's maps from.
class DenseGraph {
 public:
  virtual ~DenseGraph() = default;
  /// The map must not outlive the graph.
  [[nodiscard]] virtual std::unique_ptr<AffineMap> spectral_map(SpectralShape shape) const = 0;
};

/// Tracked projections follow the thin side of large blocks from call to call, approximately.
enum class Accuracy { tracked, exact };

class ConeProjector {
 public:
  virtual ~ConeProjector() = default;
  virtual void project(const double* point, double* projected, Accuracy accuracy) = 0;
  /// A column-major F, where F F^T is the size of a block's thin side in the last projection.
  [[nodiscard]] virtual std::vector<double> thin_factor(std::size_t block) const = 0;
};

class Backend {
 public:
  virtual ~Backend() = default;

  /// Filled with zeros.
  virtual Buffer allocate(std::size_t size) = 0;
  virtual void upload(std::span<const double> values, double* target) = 0;
  virtual void download(const double* source, std::span<double> values) = 0;
  virtual std::vector<double> gather(const double* source, const std::vector<std::size_t>& at) = 0;

  virtual void run(const Transform& kernel, std::size_t size) = 0;
  /// The total does not depend on the number of threads.
  virtual void sum(const Reduction& kernel, std::size_t size, double* total) = 0;

  virtual std::unique_ptr<AffineMap> sparse_map(SparseMatrix matrix,
                                                std::vector<double> offset) = 0;
  /// `joined` is the packed adjacency matrix, as 0 or 1.
  virtual std::unique_ptr<DenseGraph> dense_graph(std::size_t nodes,
                                                  std::vector<std::uint8_t> joined) = 0;
  virtual std::unique_ptr<ConeProjector> projector(const Cones& cones) = 0;

  /// Runs independent work for each lane of a batch, side by side.
  virtual void for_each_lane(std::size_t lanes, const std::function<void(std::size_t)>& work) = 0;
};

}  // namespace nodeveil
