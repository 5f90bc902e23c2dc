#pragma once

#include "nodeveil/execution.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/options.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

/// Refuses `--certify-on gpu` wherever no GPU would run a test. It reads no data.
inline void validate_certify_on(const EstimateOptions& options, const Execution& execution) {
  if (added<AddedEstimateOptions>(options.reserved).certify_on != CertifyOn::gpu) return;
  const auto refuse_if = [](bool given, const Message& other) {
    if (given) throw OptionError(flag("certify-on", "gpu") + " does not go with " + other);
  };
  refuse_if(execution.device == Device::cpu, flag("device", "cpu"));
  refuse_if(execution.solver() == Solver::admm, flag("solver", "admm"));
  refuse_if(options.algorithm == Algorithm::coarse, flag("algorithm", "coarse"));
  validate(Execution{.device = Device::cuda});
}

}  // namespace nodeveil
