#pragma once

#include <charconv>
#include <cmath>
#include <map>
#include <string>

#include "nodeveil/nodeveil.hpp"
#include "trusted/refusal.hpp"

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
inline Names<RandomModel> random_model_names() {
  return {{"erdos-renyi", RandomModel::erdos_renyi},
          {"power-law", RandomModel::power_law},
          {"blocks", RandomModel::blocks},
          {"matrix", RandomModel::matrix}};
}
inline Names<Attack> attack_choices() {
  return {{"hubs", Attack::hubs}, {"cut-off", Attack::cut_off}, {"clique", Attack::clique}};
}
inline Names<NodeCount> node_count_names() {
  return {{"given", NodeCount::given},
          {"declared", NodeCount::declared},
          {"public-ids", NodeCount::public_ids},
          {"counted", NodeCount::counted}};
}

inline const Message no_time_limit = "estimate takes no " + flag("time-limit") +
                                     ": whether it finishes in time depends on the graph and on "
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
  if constexpr (std::is_same_v<Value, bool>) {
    if (names == answer_names() && (text == "true" || text == "false")) return text == "true";
  }
  if (!names.contains(text))
    throw OptionError(flag(option.substr(2)) + " takes " + listed(names) + ", not '" + text + "'");
  return names.at(text);
}

/// In decimal, so that -1 is an error and 010 is ten. 1e6 and 2.5e3 are whole too.
inline std::uint64_t parse_whole(const std::string& option, const std::string& text) {
  const char* const last = text.data() + text.size();
  std::uint64_t value = 0;
  if (const auto [end, error] = std::from_chars(text.data(), last, value);
      error == std::errc{} && end == last)
    return value;
  double real = 0;
  const auto [end, error] = std::from_chars(text.data(), last, real);
  if (error == std::errc{} && end == last && real >= 0 && real < 0x1p53 && real == std::floor(real))
    return static_cast<std::uint64_t>(real);
  throw OptionError(flag(option.substr(2)) + " takes a whole number from 0 to 2^64 - 1, not '" +
                    text + "'");
}

/// A number, or a percentage such as 5%.
inline double parse_share(const std::string& option, const std::string& text) {
  const bool percent = text.ends_with('%');
  const char* const last = text.data() + text.size() - (percent ? 1 : 0);
  double value = 0;
  const auto [end, error] =
      std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), last, value);
  if (error != std::errc{} || end != last)
    throw OptionError(flag(option.substr(2)) + " takes a number, not '" + text + "'");
  return percent ? value / 100 : value;
}

inline bool is_csv_name(const std::string& path) {
  return path.ends_with(".csv") || path.ends_with(".csv.gz");
}

/// A count, "file" or "secret".
inline void parse_nodes(const std::string& text, ReadOptions& options) {
  options.ids_are_public = text == "file";
  options.set_secret_nodes(text == "secret");
  options.nodes = text == "file" || text == "secret" ? std::nullopt
                                                     : std::optional(parse_whole("--nodes", text));
}

}  // namespace nodeveil
