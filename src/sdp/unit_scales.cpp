#include "sdp/unit_scales.hpp"

#include <span>

namespace nodeveil {
namespace {

constexpr int most_passes = 100;
// In the logarithm of a scale. Equilibration and the reviews do the rest.
constexpr double settled_change = 0.03;

/// Curtis and Reid's scaling, by alternating means. It brings the logarithms of the coefficients
/// nearest to 0, so that the units of rows and variables do not matter. The costs and the roots of
/// P's diagonal count as two more parts, which keeps a chain of rows from drifting apart.
UnitScales geometric_scales(const ConicForm& form) {
  const SparseMatrix& matrix = form.matrix;
  SparseMatrix pattern{matrix.columns, {0}, matrix.indices, {}};
  for (const ConicForm::Part& part : form.parts)
    pattern.row_starts.push_back(matrix.row_starts[part.start + part.rows]);
  pattern.values = matrix.values;
  const SparseMatrix none{matrix.columns, {0}, {}, {}};
  for (const Vector& sizes :
       {form.cost, as_vector(none.gram_diagonal(form.quadratic_matrix())).cwiseSqrt().eval()}) {
    for (std::uint32_t column = 0; column < matrix.columns; ++column) {
      if (sizes[column] == 0) continue;
      pattern.indices.push_back(column);
      pattern.values.push_back(sizes[column]);
    }
    pattern.row_starts.push_back(pattern.indices.size());
  }

  Eigen::ArrayXd part_logs = Eigen::ArrayXd::Zero(static_cast<Eigen::Index>(pattern.rows()));
  Eigen::ArrayXd column_logs = Eigen::ArrayXd::Zero(form.cost.size());
  Eigen::ArrayXd counts = column_logs;
  pattern.for_each([&](std::size_t part, std::uint32_t column, double value) {
    const double size = std::log(std::abs(value));
    part_logs.data()[part] += size;
    column_logs[column] += size;
    ++counts[column];
  });
  counts = counts.max(1);

  UnitScales logs{0 * part_logs, 0 * column_logs};
  for (int pass = 0; pass < most_passes; ++pass) {
    Eigen::ArrayXd sums = column_logs;
    for (std::size_t part = 0; part < pattern.rows(); ++part) {
      const auto columns =
          std::span(pattern.indices).subspan(pattern.row_starts[part], pattern.length(part));
      double sum = part_logs.data()[part];
      for (const std::uint32_t column : columns) sum += logs.by_column[column];
      const double scale = logs.by_part.data()[part] =
          -sum / std::max(static_cast<double>(columns.size()), 1.0);
      for (const std::uint32_t column : columns) sums[column] += scale;
    }
    const double change = (logs.by_column + sums / counts).abs().maxCoeff();
    logs.by_column = -sums / counts;
    if (change < settled_change) break;
  }
  return {logs.by_part.head(std::ssize(form.parts)).exp(), logs.by_column.exp()};
}

}  // namespace

// Each axis of a PSD block has a unit of its own, so a mean over its entries says little.
UnitScales unit_scales_of(const ConicForm& form) {
  const bool is_geometric = form.cones.psd.empty();
  UnitScales scales = is_geometric ? geometric_scales(form)
                                   : UnitScales{Eigen::ArrayXd::Ones(std::ssize(form.parts)),
                                                Eigen::ArrayXd::Ones(form.cost.size())};
  for (std::size_t index = 0; index < form.parts.size(); ++index) {
    const ConicForm::Part& part = form.parts[index];
    const double size =
        part.coefficient == 0 ? part.constant : (is_geometric ? 0 : part.coefficient);
    if (size > 0) scales.by_part.data()[index] = 1 / size;
  }
  return scales;
}

}  // namespace nodeveil
