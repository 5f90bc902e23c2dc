#include "trusted/release/validation.hpp"

#include <cmath>

#include "nodeveil/error.hpp"

namespace nodeveil {

void validate_epsilon(double epsilon) {
  if (!(std::isfinite(epsilon) && epsilon > 0)) {
    throw InputError("--epsilon must be a finite number above 0");
  }
}

void validate_confidence(double confidence) {
  if (!(confidence > 0 && confidence < 1))
    throw InputError("--confidence must be above 0 and below 1");
}

void validate_cap(std::optional<std::uint64_t> cap, Model model) {
  if (!cap) return;
  if (*cap < 1 || *cap > max_nodes)
    throw InputError("--cap must be a whole number from 1 to " + std::to_string(max_nodes));
  if (model != Model::any) throw InputError("--cap goes only with --model any");
}

void validate_model(const EstimateOptions& options) {
  if (options.spread && !(*options.spread >= 1 && std::isfinite(*options.spread))) {
    throw InputError("--spread must be a finite number of at least 1");
  }
  if (options.corruption && !(*options.corruption > 0 && *options.corruption < 0.5)) {
    throw InputError("--corruption must be above 0 and below 0.5");
  }
  if (options.spread.has_value() != (options.model == Model::inhomogeneous)) {
    throw InputError(options.spread ? "--spread goes only with --model inhomogeneous"
                                    : "--model inhomogeneous needs a --spread of at least 1");
  }
  if (options.model == Model::any) {
    const char* misplaced = options.corruption                      ? "--corruption"
                            : options.algorithm != Algorithm::joint ? "this --algorithm"
                            : options.constants == Constants::paper ? "--constants paper"
                                                                    : nullptr;
    if (misplaced != nullptr) {
      throw InputError(std::string(misplaced) + " needs --model inhomogeneous or erdos-renyi");
    }
  }
  if (options.constants == Constants::paper && !options.corruption) {
    throw InputError("--constants paper needs a --corruption above 0 and below 0.5");
  }
}

}  // namespace nodeveil
