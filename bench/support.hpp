#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

namespace nodeveil::bench {

using Arguments = std::vector<std::string>;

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

inline void report(const std::string& what, double value, double at_most) {
  fmt::print("{}: {:.3f} (target at most {:g}: {})\n", what, value, at_most,
             value <= at_most ? "met" : "MISSED");
}

inline int run(void (*benchmark)(const Arguments&), int count, char** words) noexcept {
  try {
    static_cast<void>(std::setvbuf(stdout, nullptr, _IOLBF, 0));
    benchmark({words + 1, words + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());  // NOLINT(cert-err33-c)
    return 1;
  }
}

}  // namespace nodeveil::bench
