/* It runs after program.cpp, whose files it reads. */

#include <math.h>
#include <nodeveil.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(holds)                                                                         \
  if (!(holds)) {                                                                            \
    (void)fprintf(stderr, "a C program broke at: %s (%s)\n", #holds, nodeveil_last_error()); \
    exit(EXIT_FAILURE);                                                                      \
  }
#define OK(call) CHECK((call) == NODEVEIL_OK)

#if NODEVEIL_VERSION_MAJOR != 0 || NODEVEIL_VERSION_MINOR != 2
#error "these are not the released headers"
#endif

static double released(const nodeveil_release* release, const char* key) {
  double value = 0;
  OK(nodeveil_release_number(release, key, &value))
  return value;
}

static double reported(const nodeveil_report* report, const char* key) {
  double value = 0;
  OK(nodeveil_report_number(report, key, &value))
  return value;
}

static int is_near(double value, double wanted) {
  return value > wanted - 1e-3 && value < wanted + 1e-3;
}

static nodeveil_options* exact_release(void) {
  nodeveil_options* options = NULL;
  OK(nodeveil_options_new(&options))
  OK(nodeveil_options_set_number(options, "epsilon", 1e6))
  OK(nodeveil_options_set(options, "cap", "3"))
  return options;
}

/* Each call reads the options that concern it. */
static void share_one_handle(void) {
  nodeveil_options* options = exact_release();
  nodeveil_graph* graph = NULL;
  nodeveil_release* release = NULL;
  nodeveil_report* report = NULL;
  OK(nodeveil_options_set(options, "nodes", "7"))
  OK(nodeveil_options_set(options, "columns", "source,target"))
  OK(nodeveil_options_set(options, "encoding", "utf-8"))
  OK(nodeveil_options_set(options, "two_sided", "no"))
  OK(nodeveil_options_set(options, "groups", "teams.csv"))
  OK(nodeveil_options_set(options, "group_header", "yes"))
  OK(nodeveil_options_set(options, "confidence", "80%"))
  OK(nodeveil_options_set(options, "degree", "2"))
  OK(nodeveil_options_set(options, "accuracy", "1e-7"))
  OK(nodeveil_options_set(options, "threads", "1"))

  OK(nodeveil_inspect("contacts.csv", options, &report))
  CHECK(reported(report, "edges") == 6 && reported(report, "busiest_nodes/0/degree") == 3)
  nodeveil_report_free(report);
  OK(nodeveil_plan(options, &report))
  CHECK(reported(report, "confidence") == 0.8)
  nodeveil_report_free(report);
  OK(nodeveil_solve("small.dat-s", options, &report))
  CHECK(is_near(reported(report, "objective"), 4))
  nodeveil_report_free(report);
  OK(nodeveil_graph_read("contacts.csv", options, &graph))
  OK(nodeveil_estimate(graph, options, &release))
  CHECK(released(release, "cap") == 3 && released(release, "interval/confidence") == 0.8)
  CHECK(released(release, "cells/2/edges") == 2 && released(release, "groups/1/size") == 4)
  nodeveil_release_free(release);
  nodeveil_graph_free(graph);
  nodeveil_options_free(options);
}

static void release_secret_groups(void) {
  const uint32_t ends[] = {0, 1, 1, 2, 2, 3};
  const char* const ids[] = {"0", "1", "2"};
  const char* const groups[] = {"a", "a", "b"};
  nodeveil_options* options = exact_release();
  nodeveil_graph* graph = NULL;
  nodeveil_release* release = NULL;
  OK(nodeveil_options_set_members(options, ids, groups, 3))
  OK(nodeveil_options_set(options, "secret_groups", "a,b"))
  OK(nodeveil_graph_from_ends(ends, 3, &graph))
  OK(nodeveil_estimate(graph, options, &release))
  CHECK(released(release, "edges") == 2 && isnan(released(release, "groups/0/size")))
  nodeveil_release_free(release);
  nodeveil_graph_free(graph);
  nodeveil_options_free(options);
}

static void generate_and_write(void) {
  nodeveil_options* options = NULL;
  nodeveil_graph* graph = NULL;
  nodeveil_report* counts = NULL;
  nodeveil_report* found = NULL;
  OK(nodeveil_options_new(&options))
  OK(nodeveil_options_set(options, "nodes", "40"))
  OK(nodeveil_options_set(options, "degree", "5"))
  OK(nodeveil_options_set(options, "seed", "1"))
  OK(nodeveil_options_set(options, "random_model", "blocks"))
  OK(nodeveil_graph_generate(options, &graph))
  OK(nodeveil_graph_counts(graph, &counts))
  OK(nodeveil_graph_write(graph, "generated.csv"))
  OK(nodeveil_inspect("generated.csv", options, &found))
  CHECK(reported(counts, "nodes") == 40 && reported(counts, "edges") == reported(found, "edges"))
  nodeveil_report_free(found);
  nodeveil_report_free(counts);
  nodeveil_graph_free(graph);
  nodeveil_options_free(options);
}

static void keep_ledgers(void) {
  nodeveil_options* creation = NULL;
  nodeveil_options* options = exact_release();
  nodeveil_graph* graph = NULL;
  nodeveil_release* release = NULL;
  nodeveil_report* report = NULL;
  OK(nodeveil_ledger_show("written.ledger", &report))
  CHECK(reported(report, "remaining") == 1.4 && reported(report, "releases/1/options/cap") == 3)
  CHECK(isnan(reported(report, "releases/2/result")))
  nodeveil_report_free(report);

  OK(nodeveil_options_new(&creation))
  OK(nodeveil_options_set_number(creation, "budget", 1.5e6))
  OK(nodeveil_ledger_create("c.ledger", creation, &report))
  nodeveil_report_free(report);
  OK(nodeveil_options_set(options, "ledger", "c.ledger"))
  OK(nodeveil_graph_read("contacts.csv", options, &graph))
  OK(nodeveil_estimate(graph, options, &release))
  nodeveil_release_free(release);
  CHECK(nodeveil_estimate(graph, options, &release) == NODEVEIL_BAD_INPUT && release == NULL)
  OK(nodeveil_ledger_show("c.ledger", &report))
  CHECK(reported(report, "spent") == 1e6 && reported(report, "releases/0/result/edges") == 6)
  nodeveil_report_free(report);
  nodeveil_graph_free(graph);
  nodeveil_options_free(options);
  nodeveil_options_free(creation);
}

static void solve_conic_problems(void) {
  /* x + y = 1, and neither is negative. */
  const double costs[] = {1, 2}, constants[] = {1, 0, 0}, values[] = {1, -1, 1, -1};
  const double new_costs[] = {3, 2}, new_constants[] = {5, 0, 0};
  const uint64_t starts[] = {0, 2, 4};
  const uint32_t rows[] = {0, 1, 0, 2};
  nodeveil_options* options = NULL;
  nodeveil_problem* problem = NULL;
  nodeveil_report* report = NULL;
  const double* found = NULL;
  size_t count = 0;
  OK(nodeveil_options_new(&options))
  OK(nodeveil_options_set_number(options, "accuracy", 1e-7))
  OK(nodeveil_options_set(options, "warm_start", "no"))
  OK(nodeveil_options_set(options, "dense_blocks", "yes"))
  OK(nodeveil_problem_new(2, costs, 3, constants, starts, rows, values, 1, 2, 0, NULL, &problem))
  OK(nodeveil_problem_set_costs(problem, new_costs, 2))
  OK(nodeveil_problem_set_constants(problem, new_constants, 3))
  OK(nodeveil_problem_solve(problem, options, &report))
  OK(nodeveil_report_array(report, "variables", &found, &count))
  CHECK(count == 2 && is_near(found[1], 5) && is_near(reported(report, "objective"), 10))
  nodeveil_report_free(report);
  nodeveil_problem_free(problem);

  OK(nodeveil_problem_read("small.dat-s", &problem))
  OK(nodeveil_problem_solve(problem, options, &report))
  OK(nodeveil_report_array(report, "blocks/0/slack", &found, &count))
  CHECK(count == 4 && is_near(found[1], 1))
  nodeveil_report_free(report);
  nodeveil_problem_free(problem);
  nodeveil_options_free(options);
}

int main(void) {
  share_one_handle();
  release_secret_groups();
  generate_and_write();
  keep_ledgers();
  solve_conic_problems();
  return EXIT_SUCCESS;
}
