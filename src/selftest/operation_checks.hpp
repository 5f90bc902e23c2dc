#pragma once

#include <functional>
#include <string>
#include <vector>

#include "device_module.hpp"

namespace nodeveil {

/// Fixed work whose result should be the same on every back end.
struct OperationCheck {
  std::string name;
  std::size_t size;
  double tolerance;
  std::function<std::vector<double>(const std::shared_ptr<Backend>&)> run;
  SwitchingPoints points = {};
  int streams = 1;  ///< How many back ends of one GPU run it at once.
};

double relative_error(const std::vector<double>& found, const std::vector<double>& expected);

/// Every operation of `Backend`, at odd sizes, and on each side of the switching points, and whole
/// solves.
std::vector<OperationCheck> operation_checks(SwitchingPoints points);

/// The sweeps, best replies and products on low-rank factors, at every rank.
std::vector<OperationCheck> factor_checks();

}  // namespace nodeveil
