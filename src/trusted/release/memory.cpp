#include "trusted/release/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

#include "trusted/refusal.hpp"

namespace nodeveil {
namespace {

// In doubles per n^2. Each of two solvers has 9 for iterates, 22 for projections, and 6 for its
// three certificates or its starting point. The rest covers the graph and the warm starts.
constexpr double doubles_per_entry = 78;
// Beyond this, LAPACK's workspace sizes near 32 bits and the certificates' margins near the slack.
constexpr double max_order = 25000;
// At rank 16, for the game, a warm start, a best reply and a certificate together.
constexpr double bytes_a_node = 2500;
constexpr double fixed_bytes = 64e6;
// Beyond this, the margins of the certificate with no n x n matrix near the slack.
constexpr double max_factor_nodes = 2e7;

double admm_bytes(double nodes) { return doubles_per_entry * sizeof(double) * nodes * nodes; }

std::string whole(double value) { return std::to_string(static_cast<std::uint64_t>(value)); }

}  // namespace

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double container = 0;
    if (std::ifstream(path) >> container) limit = std::min(limit, container);
  }
  rlimit process{};
  if (getrlimit(RLIMIT_AS, &process) == 0) {
    limit = std::min(limit, static_cast<double>(process.rlim_cur));
  }
  return limit;
}

bool factors_fit(std::uint64_t nodes, std::uint64_t rank) {
  const auto order = static_cast<double>(nodes);
  return order <= max_factor_nodes &&
         fixed_bytes + bytes_a_node * order * static_cast<double>(rank) / 16 <= memory_limit();
}

bool admm_fits(std::uint64_t nodes) {
  const auto order = static_cast<double>(nodes);
  return order <= max_order && admm_bytes(order) <= memory_limit();
}

void require_spectral_fits(std::uint64_t nodes, Solver solver, const Message& alternative) {
  const bool dense = solver == Solver::admm;
  if (dense ? admm_fits(nodes) : factors_fit(nodes, 16)) return;
  const auto order = static_cast<double>(nodes);
  const double limit = memory_limit();
  const double needed = dense ? admm_bytes(order) : fixed_bytes + bytes_a_node * order;
  const double most = dense
                          ? std::min(max_order, std::sqrt(limit / admm_bytes(1)))
                          : std::clamp((limit - fixed_bytes) / bytes_a_node, 0.0, max_factor_nodes);
  throw Refusal(ErrorKind::machine,
                "the spectral program on " + whole(order) + " nodes would need " +
                    whole(std::ceil(needed / 1e9)) + " GB of memory; with this machine's " +
                    whole(limit / 1e9) + " GB it takes at most " + whole(most) + " nodes. Use " +
                    (dense ? flag("solver", "factors") : alternative) + " instead");
}

}  // namespace nodeveil
