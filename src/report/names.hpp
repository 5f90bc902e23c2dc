#pragma once

#include <charconv>
#include <map>
#include <string>

#include "nodeveil/nodeveil.hpp"

// How options are spelled, on the command line and in the C API alike.
namespace nodeveil {

template <class Value>
using Names = std::map<std::string, Value>;

inline Names<Model> model_names() {
  return {{"any", Model::any},
          {"inhomogeneous", Model::inhomogeneous},
          {"erdos-renyi", Model::erdos_renyi}};
}
inline Names<Algorithm> algorithm_names() {
  return {{"joint", Algorithm::joint},
          {"two-stage", Algorithm::two_stage},
          {"coarse", Algorithm::coarse}};
}
inline Names<Constants> constants_names() {
  return {{"tuned", Constants::tuned}, {"paper", Constants::paper}};
}
inline Names<Device> device_names() {
  return {{"auto", Device::automatic}, {"cpu", Device::cpu}, {"cuda", Device::cuda}};
}
inline Names<Solver> solver_names() {
  return {{"auto", Solver::automatic}, {"admm", Solver::admm}, {"factors", Solver::factors}};
}
inline Names<bool> answer_names() { return {{"yes", true}, {"no", false}}; }
inline Names<NodeCount> node_count_names() {
  return {{"given", NodeCount::given},
          {"declared", NodeCount::declared},
          {"public-ids", NodeCount::public_ids},
          {"counted", NodeCount::counted}};
}

inline constexpr const char* no_time_limit =
    "estimate takes no --time-limit: whether it finishes in time depends on the graph and on "
    "the draw, so a limit would break the privacy guarantee";

template <class Value>
std::string name_in(const Names<Value>& names, Value value) {
  for (const auto& entry : names) {
    if (entry.second == value) return entry.first;
  }
  return {};
}

template <class Value>
std::string listed(const Names<Value>& names) {
  std::string list;
  for (const auto& entry : names) list += (list.empty() ? "" : "|") + entry.first;
  return list;
}

template <class Value>
Value parse_choice(const std::string& option, const std::string& text, const Names<Value>& names) {
  if (!names.contains(text))
    throw InputError(option + " takes " + listed(names) + ", not '" + text + "'");
  return names.at(text);
}

/// Decimal digits only, so that -1 is an error and 010 is ten.
inline std::uint64_t parse_whole(const std::string& option, const std::string& text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw InputError(option + " takes a whole number from 0 to 2^64 - 1, not '" + text + "'");
  }
  return value;
}

/// A count, or "file".
inline void parse_nodes(const std::string& text, ReadOptions& options) {
  options.ids_are_public = text == "file";
  options.nodes =
      options.ids_are_public ? std::nullopt : std::optional(parse_whole("--nodes", text));
}

}  // namespace nodeveil
