// rivals [FOLDER] [RELEASES]
// The default model's error beside the rivals', on generated graphs and on those that
// FOLDER/errors.tsv lists. That table's own figures at epsilon 1 check the rivals.

#include <filesystem>
#include <fstream>
#include <sstream>

#include "rival_mechanisms.hpp"
#include "score_surface.hpp"

namespace nodeveil::bench {
namespace {

constexpr std::array budgets{0.1, 0.5, 1.0, 2.0, 8.0};
constexpr std::size_t at_one = 2;
constexpr std::uint64_t simulations = 20000;
enum Method : std::size_t { ours, private_cap, r2t, laplace, best_cap, methods };
constexpr const char* method_columns =
    "nodeveil | flow, private cap | R2T | Laplace | flow, best cap (not private) "
    "|\n|---|--:|--:|--:|--:|--:|\n";

/// The median and the 90th percentile.
using Errors = std::array<double, 2>;

struct Subject {
  std::string name;
  Graph graph;
  std::array<double, methods> published{};
  std::array<std::array<Errors, methods>, budgets.size()> errors{};
};

void measure(Subject& subject, std::uint64_t releases, const Execution& serial) {
  const auto errors_of = [&](std::uint64_t runs, const auto& release) {
    std::vector<double> errors;
    while (errors.size() < runs)
      errors.push_back(
          std::abs(release(errors.size()) - static_cast<double>(subject.graph.edges())));
    return Errors{median(errors), quantile(errors, 0.9)};
  };
  Rivals rivals(Adjacency::of(subject.graph));
  for (std::size_t at = 0; at < budgets.size(); ++at) {
    const double epsilon = budgets.at(at);
    auto& row = subject.errors.at(at);
    // A small epsilon is slow, and the headline figure needs the most releases.
    row[ours] = errors_of(at == at_one ? releases : 1 + releases / (at == 0 ? 20 : 4),
                          [&](std::uint64_t seed) {
                            return static_cast<double>(
                                estimate(subject.graph, {epsilon, Model::any, seed}, serial).edges);
                          });
    row[private_cap] =
        errors_of(simulations, [&](auto) { return rivals.flow_private_cap(epsilon); });
    row[r2t] = {HUGE_VAL, HUGE_VAL};
    for (const double base : Rivals::r2t_bases)
      row[r2t] = std::min(row[r2t],
                          errors_of(simulations, [&](auto) { return rivals.r2t(epsilon, base); }));
    row[laplace] = errors_of(simulations, [&](auto) { return rivals.laplace(epsilon); });
    row[best_cap] = {rivals.best_cap_error(epsilon, 0.5), rivals.best_cap_error(epsilon, 0.9)};
  }
}

template <class Value>
double mean_over(const std::vector<Subject>& subjects, const Value& value) {
  std::vector<double> values(subjects.size());
  std::ranges::transform(subjects, values.begin(), value);
  return geometric_mean(values);
}

/// Returns the worst ratio to Laplace noise.
double compare(const std::string& title, std::vector<Subject>& subjects, std::uint64_t releases) {
  for_each_case(subjects.size(), [&](std::size_t index, const Execution& serial) {
    measure(subjects[index], releases, serial);
  });
  fmt::print("\n### {}: median / 90th percentile in edges, as geometric means\n\n| ε | {}", title,
             method_columns);
  for (std::size_t at = 0; at < budgets.size(); ++at) {
    fmt::print("| {} |", budgets.at(at));
    for (std::size_t method = 0; method < methods; ++method) {
      const auto mean = [&](std::size_t kind) {
        return mean_over(subjects,
                         [&](const Subject& one) { return one.errors[at][method][kind]; });
      };
      fmt::print(" {:.0f} / {:.0f} |", mean(0), mean(1));
    }
    fmt::print("\n");
  }
  fmt::print("\n### {}: medians at ε = 1\n\n| Graph | {}", title, method_columns);
  std::pair<double, std::string> worst;
  for (const Subject& one : subjects) {
    fmt::print("| {} |", one.name);
    for (const Errors& errors : one.errors[at_one]) fmt::print(" {:.0f} |", errors[0]);
    fmt::print("\n");
    for (std::size_t at = 0; at < budgets.size(); ++at) {
      worst = std::max(worst, {one.errors[at][ours][0] / one.errors[at][laplace][0],
                               fmt::format("{} at ε = {}", one.name, budgets.at(at))});
    }
  }
  fmt::print("\nThe worst ratio to Laplace noise is {:.2f}, on {}.\n", worst.first, worst.second);
  return worst.first;
}

std::vector<Subject> public_subjects(const std::filesystem::path& folder) {
  std::vector<Subject> subjects;
  std::ifstream table(folder / "errors.tsv");
  std::string line;
  for (std::getline(table, line); std::getline(table, line);) {
    std::istringstream fields(line);
    std::string file;
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
    fields >> file >> nodes >> edges;
    subjects.push_back({file, Graph::read(folder / file, {.nodes = nodes})});
    for (double& error : subjects.back().published) fields >> error;
  }
  return subjects;
}

void rivals(const Arguments& arguments) {
  const std::uint64_t releases = count_argument(arguments, 1, 4000);
  std::vector<Subject> generated{
      {"G(5000, 0.002)", generate({5000, 10, 101})},
      {"Power law 2.3, n = 5000", generate({5000, 10, 102, RandomModel::power_law, 2.3})},
      {"Power law 3, n = 5000", generate({5000, 10, 103, RandomModel::power_law, 3})},
      {"G(200, 0.5)", generate({200, 99.5, 104})}};
  compare("Generated graphs", generated, 1 + releases / 4);
  std::vector<Subject> real = public_subjects(arguments.empty() ? "" : arguments[0]);
  if (real.empty())
    return fmt::print("\nPublic graphs: skipped, as they need the folder that holds errors.tsv\n");
  report("The worst ratio to Laplace noise", compare("Public graphs", real, releases));
  const auto over_published = [&](std::size_t method, std::size_t column) {
    return mean_over(real, [&](const Subject& one) {
      return one.errors[at_one][method][0] / one.published[column];
    });
  };
  report("Our median over the table's flow_private_cap", over_published(ours, private_cap));
  fmt::print(
      "Each rival's median over the table's: private cap {:.2f}, R2T {:.2f}, Laplace {:.2f}, best "
      "cap {:.2f}\n",
      over_published(private_cap, private_cap), over_published(r2t, r2t),
      over_published(laplace, laplace), over_published(best_cap, best_cap));
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::rivals, count, words);
}
