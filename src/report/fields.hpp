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

inline Json fields_of(const Release& release, const EstimateOptions& options) {
  Json fields{{"edges", release.edges},
              {"average_degree", release.average_degree},
              {"density", release.density}};
  if (release.cap) fields["cap"] = *release.cap;
  fields["nodes"] = release.nodes;
  fields["epsilon"] = release.epsilon;
  if (release.stages) {
    fields["coarse_epsilon"] = release.stages->coarse_epsilon;
    fields["fine_epsilon"] = release.stages->fine_epsilon;
    fields["coarse_edges"] = release.stages->coarse_edges;
  }
  fields["model"] = name_in(model_names(), release.model);
  if (options.spread) fields["spread"] = *options.spread;
  if (options.corruption) fields["corruption"] = *options.corruption;
  if (release.model != Model::any) {
    fields["algorithm"] = name_in(algorithm_names(), options.algorithm);
    fields["constants"] = name_in(constants_names(), options.constants);
  }
  if (!release.warnings.empty()) fields["warnings"] = release.warnings;
  fields["private"] = release.is_private;
  return fields;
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
  Json fields{{"edges", result.edges},
              {"epsilon", result.epsilon},
              {"confidence", options.confidence},
              {"error", result.error},
              {"laplace_error", result.laplace_error},
              {"sampling_error", result.sampling_error},
              {"lower_bounds", bounds}};
  if (options.target_error)
    fields["epsilon_needed"] = result.epsilon_needed ? Json(*result.epsilon_needed) : Json();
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
