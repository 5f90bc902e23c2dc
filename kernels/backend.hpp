#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "cones.hpp"
#include "elementwise/admm.hpp"
#include "elementwise/anderson.hpp"
#include "elementwise/filter.hpp"
#include "elementwise/krylov.hpp"
#include "elementwise/reply.hpp"
#include "factor_kernels.hpp"
#include "maps.hpp"
#include "trusted/certify/spectral/step_kernels.hpp"

// All that the solver asks of a device. Every raw pointer here is in the back end's memory, and
// every span or vector is in the host's. Work runs in the order given, and may still be running
// when a call returns. Only the calls that make something, or move data, wait for it.

namespace nodeveil {

template <class Value>
using Array = std::shared_ptr<Value>;
using Buffer = Array<double>;

using Transform =
    std::variant<Copy, Reflect, Relax, Step, Turn, ShrinkDual, SubtractScaled, BalancePenalty,
                 ChooseWeights, Leap, UnpackNormalised, AddToDiagonal, PackPositivePart, CopyRows,
                 ShakeRows, StartGame, LeanRows, HedgeRows, SetLinear, StartHint, TurnLanczos,
                 TurnGradient, SumRuns, AddRuns, StepRows>;
using Reduction =
    std::variant<SquaredNorm, SquaredDistance, Dot, StartDescent, UpdateResidual, RecordMove,
                 StartLanczos, FinishProduct, Orthogonalise, AdvanceGradient, CostOfRaise, Removed>;

/// variables -> A variables + b
class AffineMap {
 public:
  virtual ~AffineMap() = default;
  /// rows = A variables + one b, so `one` = 0 gives the linear part.
  virtual void apply(const double* variables, double* rows, double one) = 0;
  /// variables = A^T rows
  virtual void adjoint(const double* rows, double* variables) = 0;
  /// Writes 1 over each column's squared norm, or a positive value near it. It may wait.
  virtual void inverse_column_norms(double* variables) = 0;
};

/// A tracked projection may follow the thin side of a block from call to call, approximately. An
/// early one may also be in single precision, and need not leave a thin factor.
enum class Accuracy { early, tracked, exact };

class ConeProjector {
 public:
  virtual ~ConeProjector() = default;
  virtual void project(const double* point, double* projected, Accuracy accuracy) = 0;
  /// A column-major F, where F F^T is the size of a block's thin side in the last projection.
  [[nodiscard]] virtual std::vector<double> thin_factor(std::size_t block) const = 0;
};

/// Maps, projectors and factor kernels must not outlive their back end.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Filled with zeros.
  template <class Value = double>
  Array<Value> allocate(std::size_t size) {
    return std::static_pointer_cast<Value>(allocate_bytes(size * sizeof(Value)));
  }
  virtual void upload_bytes(const void* source, void* target, std::size_t bytes) = 0;
  virtual void download_bytes(const void* source, void* target, std::size_t bytes) = 0;
  virtual std::vector<double> gather(const double* source, const std::vector<std::size_t>& at) = 0;

  virtual void run(const Transform& kernel, std::size_t size) = 0;
  /// The total does not depend on the number of threads.
  virtual void sum(const Reduction& kernel, std::size_t size, double* total) = 0;
  /// result = scale left right, or scale left^T right, for column-major matrices of one order.
  virtual void multiply(std::size_t order, float scale, bool transpose_left, const float* left,
                        const float* right, float* result) = 0;

  virtual std::unique_ptr<AffineMap> map(const Affine& affine) = 0;
  virtual std::unique_ptr<ConeProjector> projector(const Cones& cones) = 0;
  /// A GPU gets each graph once, however many back ends use it.
  virtual std::unique_ptr<FactorKernels> factor_kernels(
      const std::shared_ptr<const SparseGraph>& graph) = 0;

  template <class Value>
  void upload(std::type_identity_t<std::span<const Value>> values, Value* target) {
    upload_bytes(values.data(), target, values.size_bytes());
  }
  template <class Value>
  void download(const Value* source, std::type_identity_t<std::span<Value>> values) {
    download_bytes(source, values.data(), values.size_bytes());
  }

  Buffer copy_of(std::span<const double> values) {
    Buffer buffer = allocate(values.size());
    upload(values, buffer.get());
    return buffer;
  }
  template <class Value>
  std::vector<Value> fetch(const Value* source, std::size_t size) {
    std::vector<Value> values(size);
    download(source, values);
    return values;
  }

 private:
  virtual Array<void> allocate_bytes(std::size_t bytes) = 0;
};

}  // namespace nodeveil
