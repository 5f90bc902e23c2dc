#pragma once

#include <Eigen/Core>

#include "cones.hpp"
#include "maps.hpp"
#include "sdp/sdp_data.hpp"

namespace nodeveil {

using Vector = Eigen::VectorXd;

inline Vector as_vector(const std::vector<double>& values) {
  return Eigen::Map<const Vector>(values.data(), static_cast<Eigen::Index>(values.size()));
}
inline std::vector<double> as_values(const Vector& vector) {
  return {vector.begin(), vector.end()};
}

/// x, with X and Y packed by rows of the cones.
struct SdpPoint {
  Vector variables;
  Vector slack;
  Vector dual;
};

/// Throws `InputError` if ADMM cannot fit in memory.
void require_admm_fits(const SdpData& data);
bool admm_fits(const SdpData& data);

/// A problem as "minimise cost . x + x^T P x / 2 with matrix x + offset in the cones", unscaled.
/// Each row of a block is an *axis*, and a row of the cones lies on two axes, which are the same on
/// the diagonal. A second-order cone (t, u, z) is held rotated, as (t + u, t - u, sqrt(2) z) /
/// sqrt(2). It then has two axes, like a block of order 2 with z off its diagonal.
struct ConicForm {
  /// Throws `InputError` if a solve cannot fit in memory.
  explicit ConicForm(const SdpData& data);

  [[nodiscard]] Vector times(const Vector& variables) const;
  [[nodiscard]] Vector transpose_times(const Vector& rows) const;
  /// P x
  [[nodiscard]] Vector quadratic_times(const Vector& variables) const;
  /// P, with no rows if it is 0.
  [[nodiscard]] const SparseMatrix& quadratic_matrix() const;
  /// The blocks of a point, in the file's order.
  [[nodiscard]] std::vector<SolutionBlock> blocks_of(const SdpPoint& point) const;

  struct PlacedBlock : SdpBlock {
    std::size_t start = 0;
    std::vector<std::uint32_t> rows =
        {};  ///< Of the cones, for each entry of a second-order block.
    [[nodiscard]] std::size_t row_of(std::size_t i, std::size_t j) const {
      if (!rows.empty()) return rows[i];
      return start + (diagonal || order == 1 ? i : packed_index(order, i, j));
    }
  };

  std::vector<PlacedBlock> blocks;
  Cones cones;
  SparseMatrix matrix;
  Vector offset;
  Vector cost;
  std::shared_ptr<const SparseOperator> quadratic;
  /// A part is a PSD block, a second-order cone or a scalar row. Each may be rescaled without
  /// changing the problem.
  struct Part {
    std::size_t start = 0;
    std::size_t rows = 1;
    double coefficient = 0;  ///< Its largest entry of any F_i, in size.
    double constant = 0;     ///< The same for F_0.
  };
  std::vector<Part> parts;
  double largest_constant = 0;  ///< The largest entry of F_0, in size.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> axes_of_rows;
  std::uint32_t axes = 0;
  std::vector<std::size_t> rotated_rows;    ///< The first row of each rotated cone.
  std::vector<std::size_t> unbounded_rows;  ///< Those whose constant is plus infinity.

 private:
  void add_scalar_row();
  void add_psd_block(std::uint32_t order);
  void add_rotated_cone(std::size_t size);
  void lay_out(const SdpData& data);
  void fill(const SdpData& data);
  void rotate_matrix();
  /// It is its own inverse.
  [[nodiscard]] Vector rotated(Vector rows) const;
};

}  // namespace nodeveil
