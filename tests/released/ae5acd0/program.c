/* It runs after program.cpp, whose files it reads. */

#include <nodeveil.h>
#include <stdio.h>
#include <string.h>

#define CHECK(holds)                                                                         \
  if (!(holds)) {                                                                            \
    (void)fprintf(stderr, "a C program broke at: %s (%s)\n", #holds, nodeveil_last_error()); \
    return 1;                                                                                \
  }
#define OK(call) CHECK((call) == NODEVEIL_OK)

int main(void) {
  nodeveil_options* options = NULL;
  nodeveil_graph* graph = NULL;
  nodeveil_release* release = NULL;
  nodeveil_report* report = NULL;
  const uint32_t ends[] = {0, 1, 0, 2, 0, 3};
  const char* text = NULL;
  double value = 0;

  OK(nodeveil_options_new(&options))
  OK(nodeveil_options_set_number(options, "epsilon", 1))
  OK(nodeveil_options_set(options, "nodes", "5"))
  OK(nodeveil_options_set(options, "guess", "yes"))
  /* One set of options may serve several calls, each of which reads its own. */
  OK(nodeveil_options_set(options, "cap", "2"))
  OK(nodeveil_options_set(options, "edges", "0,3"))
  OK(nodeveil_options_set(options, "degree", "2"))
  OK(nodeveil_graph_read("plain.txt", options, &graph))
  OK(nodeveil_estimate(graph, options, &release))
  OK(nodeveil_release_number(release, "cap", &value))
  OK(nodeveil_release_number(release, "nodes", &value))
  CHECK(value == 5)
  OK(nodeveil_release_json(release, &text))
  CHECK(strstr(text, "\"private\":true") != NULL)
  nodeveil_release_free(release);
  nodeveil_graph_free(graph);
  OK(nodeveil_plan(options, &report))
  OK(nodeveil_report_number(report, "lower_bounds/0/error", &value))
  nodeveil_report_free(report);

  OK(nodeveil_options_set(options, "degree", ""))
  OK(nodeveil_graph_from_edges(4, ends, 3, &graph))
  OK(nodeveil_score(graph, options, &report))
  OK(nodeveil_report_number(report, "scores/0/upper", &value))
  CHECK(value >= 1 && value < 1.06)
  nodeveil_report_free(report);
  nodeveil_graph_free(graph);

  OK(nodeveil_solve("small.dat-s", NULL, &report))
  OK(nodeveil_report_number(report, "blocks/0/slack/1", &value))
  CHECK(value > 0.99 && value < 1.01)
  OK(nodeveil_report_json(report, &text))
  CHECK(strstr(text, "\"variables\":[") != NULL)
  nodeveil_report_free(report);
  CHECK(nodeveil_options_set(options, "colour", "red") == NODEVEIL_BAD_INPUT)
  nodeveil_options_free(options);
  return 0;
}
