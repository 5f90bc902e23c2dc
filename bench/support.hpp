#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <vector>

#include "nodeveil/nodeveil.hpp"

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

/// What `--device` and `--threads` chose.
inline Execution& execution() {
  static Execution chosen;
  return chosen;
}

/// Takes `--device` and `--threads` out of the arguments.
inline Arguments without_execution(const Arguments& all) {
  const std::map<std::string, Device> devices{
      {"auto", Device::automatic}, {"cpu", Device::cpu}, {"cuda", Device::cuda}};
  Arguments rest;
  for (std::size_t at = 0; at < all.size(); ++at) {
    const std::string value = at + 1 < all.size() ? all[at + 1] : "";
    if (all[at] == "--device") {
      if (!devices.contains(value)) throw InputError("--device takes auto, cpu or cuda");
      execution().device = devices.at(all[++at]);
    } else if (all[at] == "--threads") {
      execution().threads = std::stoi(all.at(++at));
    } else {
      rest.push_back(all[at]);
    }
  }
  execution().warning = [](const std::string& text) { throw std::runtime_error(text); };
  validate(execution());
  return rest;
}

inline int run(void (*benchmark)(const Arguments&), int count, char** words) noexcept {
  try {
    static_cast<void>(std::setvbuf(stdout, nullptr, _IOLBF, 0));
    benchmark(without_execution({words + 1, words + count}));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());  // NOLINT(cert-err33-c)
    return 1;
  }
}

}  // namespace nodeveil::bench
