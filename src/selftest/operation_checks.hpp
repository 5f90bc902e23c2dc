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
};

/// Every operation of `Backend`, at odd sizes, and whole solves.
std::vector<OperationCheck> operation_checks();

}  // namespace nodeveil
