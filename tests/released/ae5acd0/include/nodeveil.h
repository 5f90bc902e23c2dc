/* The C API of nodeveil. See docs/library.md.
 *
 * A function that fails returns its status, sets any new handle to null, and leaves a message for
 * nodeveil_last_error. Any thread may call any function. Threads may share a handle, as long as
 * none changes or frees it. Each _free takes null too. */
#ifndef NODEVEIL_H
#define NODEVEIL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The first four match the tool's exit statuses. */
typedef enum nodeveil_status {
  NODEVEIL_OK = 0,
  NODEVEIL_INTERNAL_FAULT = 1,
  NODEVEIL_BAD_INPUT = 2,
  NODEVEIL_CANCELLED = 3,
  NODEVEIL_OUT_OF_MEMORY = 4
} nodeveil_status;

typedef struct nodeveil_options nodeveil_options;
typedef struct nodeveil_graph nodeveil_graph;
/* What nodeveil_estimate gives. It may be published, unless "insecure_seed" was set. */
typedef struct nodeveil_release nodeveil_release;
/* Any other result. It is NOT private. */
typedef struct nodeveil_report nodeveil_report;

const char* nodeveil_version(void);
/* The message of this thread's last failure, valid until its next one. */
const char* nodeveil_last_error(void);

/* Options have the tool's names and values, without the dashes: "epsilon", "model",
 * "insecure_seed". A list has commas. Each call reads those that concern it, and null is none. */
nodeveil_status nodeveil_options_new(nodeveil_options** options);
nodeveil_status nodeveil_options_set(nodeveil_options* options, const char* name,
                                     const char* value);
nodeveil_status nodeveil_options_set_number(nodeveil_options* options, const char* name,
                                            double value);
/* Callbacks run on the caller's thread, between blocks of a file and rounds of the solver. What
 * they are told depends on the graph. A cancel callback that returns other than 0 ends the call. */
nodeveil_status nodeveil_options_on_progress(nodeveil_options* options,
                                             void (*callback)(void* context, uint64_t candidates,
                                                              uint64_t iterations, double gap),
                                             void* context);
nodeveil_status nodeveil_options_on_cancel(nodeveil_options* options,
                                           int (*callback)(void* context), void* context);
nodeveil_status nodeveil_options_on_warning(nodeveil_options* options,
                                            void (*callback)(void* context, const char* text),
                                            void* context);
void nodeveil_options_free(nodeveil_options* options);

nodeveil_status nodeveil_graph_read(const char* path, const nodeveil_options* options,
                                    nodeveil_graph** graph);
/* `nodes` is public. `ends` holds two ids for each edge, all below it. Arrays are copied. */
nodeveil_status nodeveil_graph_from_edges(uint64_t nodes, const uint32_t* ends, size_t edges,
                                          nodeveil_graph** graph);
/* `starts` has nodes + 1 entries, and `neighbours` has starts[nodes]. One triangle is enough. */
nodeveil_status nodeveil_graph_from_csr(uint64_t nodes, const uint64_t* starts,
                                        const uint32_t* neighbours, nodeveil_graph** graph);
void nodeveil_graph_free(nodeveil_graph* graph);

nodeveil_status nodeveil_estimate(const nodeveil_graph* graph, const nodeveil_options* options,
                                  nodeveil_release** release);
nodeveil_status nodeveil_robust(const nodeveil_graph* graph, const nodeveil_options* options,
                                nodeveil_report** report);
nodeveil_status nodeveil_score(const nodeveil_graph* graph, const nodeveil_options* options,
                               nodeveil_report** report);
nodeveil_status nodeveil_plan(const nodeveil_options* options, nodeveil_report** report);
/* `path` is a file in the SDPA sparse format. */
nodeveil_status nodeveil_solve(const char* path, const nodeveil_options* options,
                               nodeveil_report** report);

/* Results have the tool's JSON keys. A key may be a path, as in "scores/0/lower". True is 1, and
 * null is NaN. The JSON text lives as long as its result. */
nodeveil_status nodeveil_release_number(const nodeveil_release* release, const char* key,
                                        double* value);
nodeveil_status nodeveil_release_json(const nodeveil_release* release, const char** text);
void nodeveil_release_free(nodeveil_release* release);
nodeveil_status nodeveil_report_number(const nodeveil_report* report, const char* key,
                                       double* value);
nodeveil_status nodeveil_report_json(const nodeveil_report* report, const char** text);
void nodeveil_report_free(nodeveil_report* report);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
