#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "report/names.hpp"

namespace nodeveil::bench {

using Arguments = std::vector<std::string>;

inline double geometric_mean(const std::vector<double>& values) {
  double logs = 0;
  for (const double value : values) logs += std::log(value);
  return std::exp(logs / static_cast<double>(values.size()));
}

inline double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values[static_cast<std::size_t>(
      std::lround(share * static_cast<double>(values.size() - 1)))];
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

template <class Work>
double seconds(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline std::uint64_t count_argument(const Arguments& arguments, std::size_t index,
                                    std::uint64_t otherwise) {
  return index < arguments.size() ? std::max(1UL, std::stoul(arguments[index])) : otherwise;
}

inline void report(const std::string& what, double value) {
  fmt::print("{}: {:.3f}\n", what, value);
}

/// What `--device`, `--solver` and `--threads` chose.
Execution& execution();
/// What `--data` chose: a folder of public graphs, or "".
std::string& data_folder();

/// Parses the options above, and hands the benchmark the other arguments.
int run(void (*benchmark)(const Arguments&), int count, char** words) noexcept;

}  // namespace nodeveil::bench
