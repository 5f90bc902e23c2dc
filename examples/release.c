/* release FILE NODES [SEED]: prints a private edge count. A seed makes it repeatable, and NOT
 * private. Build it with: cc release.c $(pkg-config --cflags --libs nodeveil) */

#include <nodeveil.h>
#include <stdio.h>

int main(int count, char** words) {
  if (count < 3) {
    (void)fputs("usage: release FILE NODES [SEED]\n", stderr);
    return 2;
  }
  nodeveil_options* options = NULL;
  nodeveil_graph* graph = NULL;
  nodeveil_release* release = NULL;
  double edges = 0;

  nodeveil_status status = nodeveil_options_new(&options);
  if (!status) status = nodeveil_options_set_number(options, "epsilon", 1);
  if (!status) status = nodeveil_options_set(options, "nodes", words[2]);
  if (!status && count > 3) status = nodeveil_options_set(options, "insecure_seed", words[3]);
  if (!status) status = nodeveil_graph_read(words[1], options, &graph);
  if (!status) status = nodeveil_estimate(graph, options, &release);
  if (!status) status = nodeveil_release_number(release, "edges", &edges);

  if (status) {
    (void)fprintf(stderr, "%s\n", nodeveil_last_error());
  } else {
    printf("%.0f\n", edges);
  }
  nodeveil_release_free(release);
  nodeveil_graph_free(graph);
  nodeveil_options_free(options);
  return (int)status;
}
