#pragma once

#include <map>
#include <string>

#include "nodeveil/nodeveil.hpp"
#include "trusted/refusal.hpp"

// How choices are spelled, on the command line and in the C API alike.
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
inline Names<CertifyOn> certify_names() {
  return {{"host", CertifyOn::host}, {"gpu", CertifyOn::gpu}};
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
  return {{"hubs", Attack::hubs},       {"cut-off", Attack::cut_off},
          {"clique", Attack::clique},   {"near-clique", Attack::near_clique},
          {"block", Attack::block},     {"island", Attack::island},
          {"cliques", Attack::cliques}, {"log-normal", Attack::log_normal},
          {"aimed", Attack::aimed}};
}
inline Names<NodeCount> node_count_names() {
  return {{"given", NodeCount::given},
          {"declared", NodeCount::declared},
          {"public-ids", NodeCount::public_ids},
          {"counted", NodeCount::counted}};
}
inline Names<ErrorKind> error_kind_names() {
  return {{"data", ErrorKind::data},       {"option", ErrorKind::option},
          {"file", ErrorKind::file},       {"budget", ErrorKind::budget},
          {"machine", ErrorKind::machine}, {"source", ErrorKind::source}};
}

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

inline bool is_csv_name(const std::string& path) {
  return path.ends_with(".csv") || path.ends_with(".csv.gz");
}

}  // namespace nodeveil
