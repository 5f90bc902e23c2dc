#include "trusted/release/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

// In doubles per n^2. Each of two solvers has 9 for iterates, 22 for projections, and 6 for its
// three certificates or its starting point. The rest covers the graph and the warm starts.
constexpr double doubles_per_entry = 78;
// Beyond this, LAPACK's workspace sizes near 32 bits and the certificates' margins near the slack.
constexpr double max_order = 25000;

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

void require_spectral_fits(std::uint64_t nodes, std::string_view alternative) {
  const auto order = static_cast<double>(nodes);
  const double entry_bytes = doubles_per_entry * sizeof(double);
  const double limit = memory_limit();
  const double most = std::min(max_order, std::sqrt(limit / entry_bytes));
  if (order <= most) return;
  throw InputError("the spectral program on " + whole(order) + " nodes would need " +
                   whole(std::ceil(entry_bytes * order * order / 1e9)) +
                   " GB of memory; with this machine's " + whole(limit / 1e9) +
                   " GB it takes at most " + whole(most) + " nodes. Use " +
                   std::string(alternative) + " instead");
}

}  // namespace nodeveil
