#include "trusted/release/validation.hpp"

#include <cmath>

#include "trusted/refusal.hpp"
#include "trusted/release/options.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

void validate_epsilon(double epsilon) {
  if (!(std::isfinite(epsilon) && epsilon > 0)) {
    throw OptionError(flag("epsilon") + " must be a finite number above 0");
  }
}

void validate_confidence(double confidence) {
  if (!(confidence > 0 && confidence < 1))
    throw OptionError(flag("confidence") + " must be above 0 and below 1");
}

void validate_cap(std::optional<std::uint64_t> cap, Model model) {
  if (!cap) return;
  if (*cap < 1 || *cap > max_nodes)
    throw OptionError(flag("cap") + " must be a whole number from 1 to " +
                      std::to_string(max_nodes));
  if (model != Model::any)
    throw OptionError(flag("cap") + " goes only with " + flag("model", "any"));
}

void validate_model(const EstimateOptions& options) {
  if (options.spread && !(*options.spread >= 1 && std::isfinite(*options.spread))) {
    throw OptionError(flag("spread") + " must be a finite number of at least 1");
  }
  if (options.corruption && !(*options.corruption > 0 && *options.corruption < 0.5)) {
    throw OptionError(flag("corruption") + " must be above 0 and below 0.5");
  }
  if (options.spread.has_value() != (options.model == Model::inhomogeneous)) {
    throw OptionError(options.spread
                          ? flag("spread") + " goes only with " + flag("model", "inhomogeneous")
                          : flag("model", "inhomogeneous") + " needs a " + flag("spread") +
                                " of at least 1");
  }
  if (options.model == Model::any) {
    const auto refuse = [](const Message& misplaced) {
      throw OptionError(misplaced + " needs " + flag("model", "inhomogeneous") + " or erdos-renyi");
    };
    if (options.corruption) refuse(flag("corruption"));
    if (options.algorithm != Algorithm::joint) refuse("this " + flag("algorithm"));
    if (options.constants == Constants::paper) refuse(flag("constants", "paper"));
  }
  if (options.constants == Constants::paper && !options.corruption) {
    throw OptionError(flag("constants", "paper") + " needs a " + flag("corruption") +
                      " above 0 and below 0.5");
  }
}

void validate_source(const CoreSource& source, const EstimateOptions& options) {
  if (options.model != Model::any) {
    throw OptionError("this " + flag("model") +
                      " judges every node's edges, so it needs the whole graph in memory, and not "
                      "only its busiest nodes. Load the graph, or use " +
                      flag("model", "any"));
  }
  if (added<AddedEstimateOptions>(options.reserved).groups)
    throw OptionError("a source has its own groups, so it takes no " + flag("groups"));
  if (!source.busiest || (!source.groups.empty() && !source.above_caps))
    throw OptionError("a source needs its function `busiest`, and with groups `above_caps` too");
}

}  // namespace nodeveil
