// Every struct that this commit added crosses the library's boundary here, so a changed layout
// shows.

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nodeveil/nodeveil.hpp>

namespace {

using namespace nodeveil;

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

template <class Work>
bool is_refused(const Work& work) {
  try {
    work();
  } catch (const InputError&) {
    return true;
  }
  return false;
}

EstimateOptions exact_release() { return EstimateOptions{.epsilon = 1e6}.set_cap(3); }

void read_and_inspect() {
  std::ofstream("visits.txt") << "% Visits\nuser|item\n1|1\n1.0|2\n2|NA\n3|\"2\"\n";
  ReadOptions options{.header = true, .format = "csv", .separator = "bar", .columns = {"1", "2"}};
  options.set_compression("none").set_encoding("utf-8").set_quote("double").set_comment("percent");
  options.set_two_sided(true).set_numeric_ids(true).set_missing("NA");
  const Graph visits = Graph::read("visits.txt", options);
  expect(visits.nodes() == 5 && visits.edges() == 3, "reading options");
  expect(Graph::read("visits.txt", visits.source().pinned()).nodes() == 5, "a pinned form");
  expect(visits.source().options().find("--two-sided") != std::string::npos, "the tool's options");

  Inspection found = inspect("contacts.csv");
  expect(found.graph.edges() == 6 && found.column_names.at(1) == "target" &&
             found.first_edges.at(0)[1] == "bob" && found.comment_lines == 0,
         "inspect");
  expect(found.busiest_nodes.at(0).name == "cy" && found.busiest_nodes[0].degree == 3, "busiest");
  found.check(Groups::read("teams.csv"));
  expect(found.warnings.empty(), "an ordinary file");
  found.check(Groups::from_members(std::vector<Member>{{"ann", "care"}}));
  expect(!found.warnings.empty(), "a roster that lacks ids");

  const Graph written = Graph::read("written.mtx.gz");
  expect(written.nodes() == 12 && written.edges() == 16, "Matrix Market");
  expect(Graph::read("written.csv").edges() == written.edges(), "CSV");
  written.write_csv("again.csv");
  expect(Graph::read("again.csv").edges() == written.edges(), "write_csv");
  const Graph hidden = Graph::read("written.mtx.gz", ReadOptions{}.set_secret_nodes(true));
  expect(estimate(hidden, {.epsilon = 1}).nodes == 0, "secret nodes");
}

void release_counts_and_tables() {
  const Graph graph = Graph::read("contacts.csv");
  const Release count = estimate(graph, exact_release().set_confidence(0.8));
  expect(count.edges == 6 && count.cap == 3 && count.nodes == 0 && std::isnan(count.density),
         "cap");
  const Interval interval = count.interval();
  expect(interval.low <= 6 && interval.high >= 6 && interval.confidence == 0.8, "interval");
  expect(count.groups().empty() && count.cells().empty(), "no table");

  const Release table = estimate(graph, exact_release().set_groups(Groups::read("teams.csv")));
  const std::vector<GroupPair> cells = table.cells();
  expect(table.edges == 6 && table.nodes == 7 && cells.size() == 3, "table");
  expect(table.groups().at(1).name == "desk" && table.groups().at(1).size == 4, "groups");
  expect(cells[0].edges == 3 && cells[1].edges == 1 && cells[2].edges == 2, "cells");
  expect(cells[1].from == "care" && cells[1].to == "desk" && cells[0].density == 1 &&
             cells[0].cap >= 1 && cells[0].interval.high >= 3,
         "a cell");

  const Graph path = Graph::from_edges(std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}});
  const std::vector<Member> members{{"0", "a"}, {"1", "a"}, {"2", "b"}, {"3", "unlisted"}};
  const Release secret =
      estimate(path, exact_release().set_groups(Groups::from_members(members, {"a", "b"})));
  expect(secret.edges == 2 && secret.nodes == 0 && !secret.groups().at(0).size &&
             !secret.cells().at(0).density,
         "secret groups");
  expect(plan(PlanOptions{.nodes = 1000, .degree = 9, .epsilon = 1}.set_cap(30)).error > 0, "plan");
}

void keep_ledgers() {
  std::filesystem::copy_file("written.ledger", "cpp.ledger");
  const Ledger old = Ledger::read("cpp.ledger");
  expect(old.budget == 2 && old.spent == 0.6 && old.remaining == 1.4 && old.releases.size() == 3,
         "ledger");
  const LedgerEntry& table = old.releases[1];
  expect(table.epsilon == 0.2 && table.time.ends_with('Z') && table.options.starts_with('{') &&
             table.result.find("\"cells\"") != std::string::npos,
         "a charge");
  expect(old.releases[2].result.empty(), "an interrupted charge");

  const Graph graph = Graph::read("contacts.csv");
  const EstimateOptions the_rest = EstimateOptions{.epsilon = 1.4}.set_ledger("cpp.ledger");
  validate(the_rest);
  estimate(graph, the_rest);
  expect(Ledger::read("cpp.ledger").remaining == 0, "spending");
  expect(is_refused([&] { validate(the_rest); }) && is_refused([&] { estimate(graph, the_rest); }),
         "overspending");
  expect(Ledger::create("new.ledger", 3).remaining == 3, "a new ledger");
  expect(is_refused([] { Ledger::create("new.ledger", 9); }), "overwriting");
}

bool reaches(const Solution& solution, double objective) {
  return solution.status == SolveStatus::optimal && std::abs(solution.objective - objective) < 1e-3;
}

void solve_conic_problems() {
  // x + y = 1, and neither is negative.
  const std::vector<std::uint64_t> starts{0, 2, 4};
  const std::vector<std::uint32_t> rows{0, 1, 0, 2};
  const std::vector<double> values{1, -1, 1, -1};
  ConicSolver solver({starts, rows, values}, std::vector<double>{1, 0, 0},
                     std::vector<double>{1, 2}, {.equalities = 1, .non_negative = 2});
  SolveOptions options{.accuracy = 1e-7};
  expect(reaches(solver.solve(options), 1), "a conic problem");
  ConicSolver moved = std::move(solver);
  moved.set_costs(std::vector<double>{3, 2});
  moved.set_constants(std::vector<double>{5, 0, 0});
  const Solution second = moved.solve(options.set_warm_start(false).set_dense_blocks(true));
  expect(reaches(second, 10) && second.blocks.size() == 2 && second.factor().empty(), "new costs");

  std::ofstream("small.dat-s") << "2\n1\n2\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n";
  expect(reaches(ConicSolver(Sdp::read("small.dat-s")).solve(options), 4), "an SDPA file");
  Execution execution;
  expect(execution.set_solver(Solver::factors).solver() == Solver::factors, "the solver");
}

}  // namespace

int main() try {
  read_and_inspect();
  release_counts_and_tables();
  keep_ledgers();
  solve_conic_problems();
} catch (const std::exception& error) {
  std::cerr << "a C++ program broke at: " << error.what() << '\n';
  return EXIT_FAILURE;
}
