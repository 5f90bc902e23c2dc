#include "search/solvers.hpp"
#include "trusted/release/release.hpp"

namespace nodeveil {

Release estimate(const Graph& graph, const EstimateOptions& options, const Execution& execution) {
  Devices devices(execution);
  Solvers solvers(devices);
  return make_release(graph, options, solvers);
}

}  // namespace nodeveil
