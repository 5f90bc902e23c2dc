#include <cmath>
#include <sstream>

#include "literal/moment_problem.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"

namespace nodeveil {
namespace {

// A budget counts as enough once some moments violate the constraints by no more than this.
constexpr double feasibility_tolerance = 1e-3;
constexpr std::uint64_t literal_round_length = 25;

/// The monomials up to a degree in which no z repeats, which is at least the reduced ones.
double count_monomials(double nodes, std::uint64_t degree) {
  const auto choose = [](double total, std::uint64_t taken) {
    double ways = 1;
    for (std::uint64_t i = 0; i < taken; ++i) {
      ways *= (total - static_cast<double>(i)) / static_cast<double>(i + 1);
    }
    return ways;
  };
  double count = 0;
  for (std::uint64_t in_y = 0; in_y <= degree; ++in_y) {
    count += choose(nodes * (nodes + 1) / 2 + static_cast<double>(in_y), in_y) *
             choose(nodes, degree - in_y);
  }
  return count;
}

void require_literal_fits(std::uint64_t node_count, const LiteralScoreOptions& options) {
  const auto nodes = static_cast<double>(node_count);
  const double order = count_monomials(nodes, options.level / 2);
  const double local = count_monomials(nodes, options.level / 2 - 1);
  const double entries = nodes * (nodes + 1) / 2;
  const double wide_blocks =
      2 * nodes + 1 + (options.system == PaperSystem::e ? 2 * nodes * nodes : 0);
  // About 200 bytes for each entry of a matrix, and 40 for each moment that it is made of.
  const double bytes =
      order * order * 120 + local * local * entries * 140 +
      (local * local * wide_blocks / 2 + count_monomials(nodes, options.level - 1)) *
          (200 + 40 * entries);
  if (bytes <= memory_limit() && entries < 60000) return;
  std::ostringstream text;
  text.precision(3);
  text << "level " << options.level << " on " << node_count
       << " nodes cannot fit: its moment matrix would have up to " << order
       << " rows, and it would need about " << bytes / 1e9 << " GB of memory";
  throw Refusal(ErrorKind::machine, text.str());
}

/// The budget multiplies moments in its localising matrix, so the least one is found by bisection.
Bracket least_budget(Devices& devices, const RewiringRing& ring, const LiteralScoreOptions& options,
                     double degree, Progress& progress) {
  const Execution& execution = devices.execution();
  const PolynomialSystem system = paper_system(ring, options, degree);
  Bracket bracket{0, static_cast<double>(ring.nodes())};
  std::optional<Iterate> last;
  while ((progress.gap = bracket.upper - bracket.lower) > options.gap) {
    // Off the middle, to miss the whole numbers: scores often sit there, and are slow to decide.
    const double budget = bracket.lower + 0.487 * progress.gap;
    const MomentProblem moments(ring, system, options.level, budget);
    AdmmSolver solver(devices, moments.problem(), last ? *last : moments.cold_start(),
                      literal_round_length);
    solver.project_exactly();
    while (bracket.lower < budget && budget < bracket.upper) {
      if (execution.cancelled && execution.cancelled()) throw Cancelled();
      solver.advance();
      progress.iterations += solver.round_length();
      if (execution.progress) execution.progress(progress);
      if (moments.is_refuted(solver)) {
        bracket.lower = budget;
      } else if (moments.violation(solver) < feasibility_tolerance) {
        bracket.upper = budget;
      }
    }
    last = solver.snapshot();
  }
  return bracket;
}

}  // namespace

void validate(const LiteralScoreOptions& options) {
  const auto in_range = [](double value, double least) { return value >= least && value <= 1e6; };
  if (options.level < 4 || options.level > 12 || options.level % 2 != 0) {
    throw OptionError(flag("level") + " must be an even number from 4 to 12");
  }
  if (!in_range(options.sigma, options.system == PaperSystem::c ? 1 : 1e-6)) {
    throw OptionError(flag("sigma") +
                      " must be above 0 and at most 1e6, and at least 1 for system C");
  }
  if (options.system == PaperSystem::c ? options.coarse_degree != 0
                                       : !in_range(options.coarse_degree, 1e-6)) {
    throw OptionError("systems D and E, and only they, need a " + flag("coarse-degree") +
                      " above 0 and at most 1e6");
  }
  if (options.system == PaperSystem::e ? !in_range(options.delta, 1e-6) : options.delta != 0) {
    throw OptionError("system E, and only it, needs a " + flag("delta") +
                      " above 0 and at most 1e6");
  }
  if (!in_range(options.gap, 0.01))
    throw OptionError(flag("gap") + " must be at least 0.01 with " + flag("literal"));
  if (options.degrees.empty()) throw OptionError(flag("degree") + " needs at least one value");
  for (const double degree : options.degrees) {
    if (!in_range(degree, 0))
      throw OptionError(flag("degree") + " takes finite numbers that are not negative");
    if (options.system == PaperSystem::d && degree > options.sigma * options.coarse_degree) {
      throw OptionError("system D has no score at a " + flag("degree") + " above " + flag("sigma") +
                        " times " + flag("coarse-degree"));
    }
  }
}

std::vector<Bracket> score(const Graph& graph, const LiteralScoreOptions& options,
                           const Execution& execution) {
  validate(options);
  require_literal_fits(graph.nodes(), options);
  for (const double degree : options.degrees) {
    if (degree > static_cast<double>(graph.nodes())) {
      throw OptionError(flag("degree") + " cannot exceed the node count");
    }
  }
  Devices devices(execution);
  const RewiringRing ring(Adjacency::of(graph));
  Progress progress;
  std::vector<Bracket> brackets;
  for (const double degree : options.degrees) {
    ++progress.candidates;
    brackets.push_back(
        devices.retrying([&] { return least_budget(devices, ring, options, degree, progress); }));
  }
  return brackets;
}

}  // namespace nodeveil
