// rates [nodes|curve]
// How the random-graph models' error scales, beside the paper's theorems and lower bounds; their
// error under each attack; and one score curve with the envelope that a release ended on. With
// `nodes` it gives only the slope in n of `erdos-renyi`, and with `curve` only the curve.

#include <boost/math/statistics/linear_regression.hpp>

#include "attack_cases.hpp"

namespace nodeveil::bench {
namespace {

struct Point {
  AttackCase shape;
  double epsilon = 1;
  AttackCase::Error error = {};
};

void measure(std::vector<Point>& points) {
  for_each_case(points.size(), [&](std::size_t index, const Execution& serial) {
    Point& point = points[points.size() - 1 - index];  // The slowest tend to come last.
    point.error =
        point.shape.errors(point.shape.domain(point.epsilon), {point.epsilon}, serial).front();
  });
}

/// The largest of the paper's bounds that applies, at a confidence of 90%.
double lower_bound(const Point& point) {
  const AttackCase& shape = point.shape;
  PlanOptions options{shape.nodes, shape.degree, point.epsilon, shape.model};
  if (shape.model == Model::inhomogeneous) options.spread = 1;
  if (shape.corruption > 0) options.corruption = shape.corruption;
  double largest = 0;
  for (const LowerBound& bound : plan(options).lower_bounds)
    largest = std::max(largest, bound.applies ? bound.error : 0);
  return largest;
}

void print_slope(const std::string& name, const std::vector<double>& values,
                 const std::vector<Point>& points, double theorem) {
  std::vector<double> logs;
  std::vector<double> log_errors;
  std::vector<double> medians;
  std::vector<double> multiples;
  for (std::size_t at = 0; at < values.size(); ++at) {
    logs.push_back(std::log(values[at]));
    log_errors.push_back(std::log(points[at].error.median));
    medians.push_back(100 * points[at].error.median);
    multiples.push_back(points[at].error.ninetieth / lower_bound(points[at]));
  }
  fmt::print("| {} | {} | {:.3g} | {:.2f} | {} | {:.0f} to {:.0f} |\n", name,
             fmt::join(values, ", "), fmt::join(medians, ", "),
             boost::math::statistics::simple_ordinary_least_squares(logs, log_errors).second,
             theorem, std::ranges::min(multiples), std::ranges::max(multiples));
}

void print_model(const char* name, const AttackCase& base, const std::vector<double>& sizes,
                 const std::vector<double>& degrees) {
  const std::vector<double> shares{0.01, 0.02, 0.04, 0.08, 0.16};
  fmt::print("\n### {} on {} nodes of degree {}: median error in % under attack, at ε = 1\n\n",
             name, base.nodes, base.degree);
  fmt::print("| Forged share | {} |\n|---|--:|--:|--:|--:|\n",
             fmt::join(std::span(attack_names).subspan(1), " | "));
  std::vector<Point> worst;
  for (const double share : shares) {
    std::vector<Point> points;
    for (const char* attack : std::span(attack_names).subspan(1))
      points.push_back({{base.model, base.nodes, base.degree, attack, share}});
    measure(points);
    fmt::print("| {} |", share);
    for (const Point& point : points) fmt::print(" {:.2f} |", 100 * point.error.median);
    fmt::print("\n");
    worst.push_back(
        std::ranges::max(points, {}, [](const Point& point) { return point.error.median; }));
  }

  fmt::print(
      "\n### {}: slopes on logarithmic axes\n\n| Swept | Values | Median error, % | Slope | "
      "Theorem | 90th percentile over the lower bound |\n|---|---|---|--:|--:|--:|\n",
      name);
  const auto vary = [&](const char* swept, const std::vector<double>& values, double theorem,
                        const auto& set) {
    std::vector<Point> points(values.size(), {base});
    for (std::size_t at = 0; at < values.size(); ++at) set(points[at], values[at]);
    measure(points);
    print_slope(swept, values, points, theorem);
  };
  vary("Nodes", sizes, -1,
       [](Point& point, double value) { point.shape.nodes = static_cast<std::uint64_t>(value); });
  vary("Degree", degrees, base.model == Model::erdos_renyi ? -0.5 : 0,
       [](Point& point, double value) { point.shape.degree = value; });
  vary("ε", {0.5, 1, 2, 4}, -1, [](Point& point, double value) { point.epsilon = value; });
  print_slope("Forged share, worst attack", shares, worst, 1);
}

void print_curve() {
  const AttackCase shape{Model::erdos_renyi, 200, 40, "hubs", 0.05};
  const Domain domain = shape.domain();
  const Graph graph = shape.graph(domain);
  Devices devices(execution());
  Solvers solvers(devices);
  RandomBits random(1);
  Estimator estimator(solvers, Adjacency::of(graph), domain, {1}, random);
  const auto drawn = static_cast<double>(estimator.draw(random).count);
  fmt::print(
      "\n### Score curve\n\nThe release was {:.2f}, after {} solves.\n\n| Average degree | Score | "
      "Envelope |\n|---|--:|--:|\n",
      drawn / 100, progress_of(estimator).candidates);
  for (std::uint64_t count = 3400; count <= 4600; count += 25) {
    const std::size_t stratum = domain.stratum_of(count);
    const double degree = static_cast<double>(count) / 100;
    const Bracket bracket =
        score(graph, SpectralScoreOptions{domain.parameters[stratum], {degree}, 0.1}, execution())
            .front();
    fmt::print("| {} | {:.2f} | {:.2f} |\n", degree, bracket.upper,
               estimator.floor(stratum, count, count).value());
  }
}

void rates(const Arguments& arguments) {
  if (arguments == Arguments{"curve"}) return print_curve();
  const std::vector<double> sizes{1000, 4000, 16000, 100000};
  if (arguments == Arguments{"nodes"}) {
    std::vector<Point> points;
    points.reserve(sizes.size());
    for (const double nodes : sizes)
      points.push_back({{Model::erdos_renyi, static_cast<std::uint64_t>(nodes), 50}});
    measure(points);
    return print_slope("Nodes", sizes, points, -1);
  }
  print_model("inhomogeneous", {Model::inhomogeneous, 1000, 20}, {500, 1000, 2000, 4000},
              {5, 10, 20, 40});
  print_model("erdos-renyi", {Model::erdos_renyi, 1000, 50}, sizes, {25, 50, 100});
  print_curve();
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::rates, count, words);
}
