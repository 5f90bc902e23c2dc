#pragma once

#include <nlohmann/json.hpp>

#include "report/names.hpp"

// Each result's JSON keys, on the command line and in the C API alike.
namespace nodeveil {

using Json = nlohmann::ordered_json;

/// In ASCII, so that no name can act on a terminal. Not a number becomes null.
inline std::string json_text(const Json& fields) {
  return fields.dump(-1, ' ', true, Json::error_handler_t::replace);
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

inline Json fields_of(Interval interval) {
  return {{"low", interval.low}, {"high", interval.high}, {"confidence", interval.confidence}};
}

inline Json fields_of(Total total) {
  return {{"edges", total.edges}, {"interval", fields_of(total.interval)}};
}

inline std::string misfit_warning(Model model) {
  return "this figure cannot be trusted, because the graph does not fit the " +
         name_in(model_names(), model) +
         " model. The default model, any, suits every graph. If nodes may be forged, give their "
         "share as the corruption";
}

inline void add_model_fields(Json& fields, const EstimateOptions& options) {
  if (options.spread) fields["spread"] = *options.spread;
  if (options.corruption) fields["corruption"] = *options.corruption;
  if (options.model == Model::any) return;
  fields["algorithm"] = name_in(algorithm_names(), options.algorithm);
  fields["constants"] = name_in(constants_names(), options.constants);
}

inline Json fields_of(const Release& release, const EstimateOptions& options) {
  const auto if_public = [&](auto value) { return release.nodes > 0 ? Json(value) : Json(); };
  Json fields{{"edges", release.edges},
              {"interval", fields_of(release.interval())},
              {"average_degree", if_public(release.average_degree)},
              {"density", if_public(release.density)}};
  const std::optional<Fit> fit = release.fit();
  fields["fit"] = fit ? Json{{"set_aside", fit->set_aside},
                             {"fits", fit->fits},
                             {"undetected", fit->undetected}}
                      : Json();
  if (release.cap) fields["cap"] = *release.cap;
  fields["nodes"] = if_public(release.nodes);
  fields["epsilon"] = release.epsilon;
  if (release.stages) {
    fields["coarse_epsilon"] = release.stages->coarse_epsilon;
    fields["fine_epsilon"] = release.stages->fine_epsilon;
    fields["coarse_edges"] = release.stages->coarse_edges;
  }
  fields["model"] = name_in(model_names(), release.model);
  add_model_fields(fields, options);
  for (const Group& group : release.groups())
    fields["groups"].push_back({{"name", group.name}, {"size", or_null(group.size)}});
  const std::optional<TableSummary> table = release.table();
  for (const GroupPair& cell : release.cells()) {
    fields["cells"].push_back({{"from", cell.from},
                               {"to", cell.to},
                               {"edges", cell.edges},
                               {"interval", fields_of(cell.interval)},
                               {"density", or_null(cell.density)},
                               {"cap", cell.cap}});
  }
  if (table) {
    for (std::size_t at = 0; at < table->measurements.size(); ++at) {
      fields["cells"][at].update({{"measured", table->measurements[at].measured},
                                  {"noise_scale", table->measurements[at].noise_scale}});
    }
    fields.update({{"within", fields_of(table->within)},
                   {"between", fields_of(table->between)},
                   {"mostly_noise", table->mostly_noise}});
  }
  if (!release.warnings.empty()) fields["warnings"] = release.warnings;
  fields["private"] = release.is_private;
  return fields;
}

inline Json fields_of(const Graph& graph) {
  return {{"nodes", graph.nodes()}, {"edges", graph.edges()}, {"max_degree", graph.max_degree()}};
}

inline Json fields_of(const Inspection& found) {
  const GraphSource& source = found.graph.source();
  Json fields = fields_of(found.graph);
  fields.update({{"node_count", name_in(node_count_names(), source.node_count)},
                 {"format", source.format},
                 {"compression", source.compression},
                 {"encoding", source.encoding}});
  if (!source.columns.empty()) {
    fields.update(
        {{"separator", source.separator}, {"columns", source.columns}, {"header", source.header}});
  }
  Json busiest = Json::array();
  for (const BusyNode& node : found.busiest_nodes)
    busiest.push_back({{"name", node.name}, {"degree", node.degree}});
  fields.update({{"column_names", found.column_names},
                 {"first_edges", found.first_edges},
                 {"busiest_nodes", busiest},
                 {"skipped_lines", source.skipped_lines},
                 {"comment_lines", found.comment_lines},
                 {"dropped_loops", source.loops},
                 {"dropped_repeats", source.repeats},
                 {"dropped_reversed", source.reversed},
                 {"guessed", source.guessed},
                 {"options", source.options()},
                 {"warnings", found.warnings},
                 {"private", false}});
  for (const Group& group : found.groups())
    fields["groups"].push_back({{"name", group.name}, {"size", or_null(group.size)}});
  if (fields.contains("groups")) fields["ungrouped"] = found.ungrouped();
  return fields;
}

inline Json fields_of(const Ledger& ledger) {
  Json releases = Json::array();
  for (const LedgerEntry& entry : ledger.releases) {
    releases.push_back({{"time", entry.time},
                        {"epsilon", entry.epsilon},
                        {"options", Json::parse(entry.options)},
                        {"result", entry.result.empty() ? Json() : Json::parse(entry.result)}});
  }
  return {{"budget", ledger.budget},
          {"spent", ledger.spent},
          {"remaining", ledger.remaining},
          {"releases", releases}};
}

inline Json fields_of(const RobustEstimate& result) {
  Json suspects = Json::array();
  for (const Suspect& suspect : result.suspects) {
    suspects.push_back(
        {{"name", suspect.name.empty() ? Json() : Json(suspect.name)}, {"weight", suspect.weight}});
  }
  return {{"edges", result.edges},
          {"average_degree", result.average_degree},
          {"density", result.density},
          {"removed_share", result.removed_share},
          {"exceeds_corruption", result.exceeds_corruption},
          {"suspects", suspects},
          {"private", false}};
}

/// `key` names the candidates.
inline Json fields_of(const std::vector<Bracket>& brackets, const char* key,
                      const std::vector<double>& candidates) {
  Json scores = Json::array();
  for (std::size_t index = 0; index < brackets.size(); ++index) {
    scores.push_back({{key, candidates[index]},
                      {"lower", brackets[index].lower},
                      {"upper", brackets[index].upper}});
  }
  return {{"scores", scores}, {"private", false}};
}

inline Json fields_of(const Plan& result, const PlanOptions& options) {
  Json bounds = Json::array();
  for (const LowerBound& bound : result.lower_bounds) {
    bounds.push_back({{"name", bound.name}, {"error", bound.error}, {"applies", bound.applies}});
  }
  Json fields{
      {"edges", result.edges},
      {"epsilon", result.epsilon},
      {"confidence", options.confidence},
      {"error", result.error},
      {"laplace_error", result.laplace_error},
      {"sampling_error", result.sampling_error},
      {"lower_bounds", bounds},
      {"interval", {{"below", result.interval().below}, {"above", result.interval().above}}},
      {"table_error", or_null(result.table_error())}};
  if (options.target_error) fields["epsilon_needed"] = or_null(result.epsilon_needed);
  return fields;
}

inline Json fields_of(const Solution& solution) {
  return {
      {"status", name(solution.status)},           {"objective", solution.objective},
      {"dual_objective", solution.dual_objective}, {"primal_residual", solution.primal_residual},
      {"dual_residual", solution.dual_residual},   {"gap", solution.gap},
      {"iterations", solution.iterations}};
}

}  // namespace nodeveil
