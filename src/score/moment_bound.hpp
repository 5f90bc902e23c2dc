#pragma once

#include <Eigen/Core>
#include <vector>

namespace nodeveil {

/// An upper bound on <weights, W> + linear . w over all moment pairs (w, W), from the lower
/// triangle of `weights`. Any `diagonal` gives a valid bound, which may be infinite.
double moment_bound(Eigen::MatrixXd weights, const Eigen::VectorXd& linear,
                    const std::vector<double>& diagonal, std::size_t search_steps);

}  // namespace nodeveil
