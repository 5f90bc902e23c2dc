#include "solver/devices.hpp"

#include "cpu/cpu_backend.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {

void validate(const Execution& execution) {
  if (execution.threads < 0 || execution.threads > 1024) {
    throw InputError("--threads must be from 1 to 1024, or 0 for every core");
  }
  if (execution.device == Device::cuda) {
    throw InputError("--device cuda: this build has no CUDA module; use --device cpu");
  }
}

std::unique_ptr<Backend> make_backend(const Execution& execution) {
  validate(execution);
  return make_cpu_backend(execution.threads);
}

}  // namespace nodeveil
