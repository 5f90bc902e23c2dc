/* The C API of nodeveil. See docs/library.md.
 *
 * A function that fails returns its status, sets any new handle to null, and leaves a message for
 * nodeveil_last_error. Any thread may call any function. Threads may share a handle, as long as
 * none changes or frees it. Each _free takes null too. */
#ifndef NODEVEIL_H
#define NODEVEIL_H

#include <stddef.h>
#include <stdint.h>

#include "nodeveil/version.h"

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
/* A conic problem, and the point that its last solve reached. A solve changes it. */
typedef struct nodeveil_problem nodeveil_problem;

const char* nodeveil_version(void);
/* The message of this thread's last failure, valid until its next one. */
const char* nodeveil_last_error(void);
/* After NODEVEIL_BAD_INPUT, what it was about: "data", "option", "file", "budget", "machine",
 * "source", or a kind that a later release adds. After any other failure, "". */
const char* nodeveil_last_error_kind(void);
/* The options that its message names, as in "columns,two_sided". */
const char* nodeveil_last_error_options(void);

/* Options have the tool's names and values, without the dashes: "epsilon", "model",
 * "insecure_seed". A list has commas. Each call reads those that concern it, and null is none.
 * "also_missing" and "secret_group" add one more value each time that they are set.
 * Set "nodes" and the options for reading before the graph is read: later, they are refused. */
nodeveil_status nodeveil_options_new(nodeveil_options** options);
nodeveil_status nodeveil_options_set(nodeveil_options* options, const char* name,
                                     const char* value);
nodeveil_status nodeveil_options_set_number(nodeveil_options* options, const char* name,
                                            double value);
/* Gives each id's group from memory, in place of the option "groups". Texts are copied. */
nodeveil_status nodeveil_options_set_members(nodeveil_options* options, const char* const* ids,
                                             const char* const* groups, size_t count);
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
/* A command is "read", "generate", "estimate", "robust", "score", "plan", "inspect", "convert",
 * "solve" or "ledger_create". This gives the options that it takes, with dashes between their
 * words, one for each index from 0 and then null. A name lives as long as the library. */
nodeveil_status nodeveil_option_name(const char* command, size_t index, const char** name);
/* For options that serve one command alone: refuses any that it would pass over, and a
 * "ledger" that could not be charged. */
nodeveil_status nodeveil_options_check(const nodeveil_options* options, const char* command);
void nodeveil_options_free(nodeveil_options* options);

nodeveil_status nodeveil_graph_read(const char* path, const nodeveil_options* options,
                                    nodeveil_graph** graph);
/* `nodes` is public. `ends` holds two ids for each edge, all below it. Arrays are copied. */
nodeveil_status nodeveil_graph_from_edges(uint64_t nodes, const uint32_t* ends, size_t edges,
                                          nodeveil_graph** graph);
/* The same with no public node count. */
nodeveil_status nodeveil_graph_from_ends(const uint32_t* ends, size_t edges,
                                         nodeveil_graph** graph);
/* `starts` has nodes + 1 entries, and `neighbours` has starts[nodes]. One triangle is enough. */
nodeveil_status nodeveil_graph_from_csr(uint64_t nodes, const uint64_t* starts,
                                        const uint32_t* neighbours, nodeveil_graph** graph);
/* The tool's --model is "random_model" here. */
nodeveil_status nodeveil_graph_generate(const nodeveil_options* options, nodeveil_graph** graph);
/* As CSV if the path ends in .csv or .csv.gz, and otherwise as Matrix Market. */
nodeveil_status nodeveil_graph_write(const nodeveil_graph* graph, const char* path);
/* The true "nodes", "edges" and "max_degree". */
nodeveil_status nodeveil_graph_counts(const nodeveil_graph* graph, nodeveil_report** report);
void nodeveil_graph_free(nodeveil_graph* graph);

nodeveil_status nodeveil_estimate(const nodeveil_graph* graph, const nodeveil_options* options,
                                  nodeveil_release** release);
nodeveil_status nodeveil_robust(const nodeveil_graph* graph, const nodeveil_options* options,
                                nodeveil_report** report);
nodeveil_status nodeveil_score(const nodeveil_graph* graph, const nodeveil_options* options,
                               nodeveil_report** report);
nodeveil_status nodeveil_plan(const nodeveil_options* options, nodeveil_report** report);
nodeveil_status nodeveil_inspect(const char* path, const nodeveil_options* options,
                                 nodeveil_report** report);
/* The same for a graph that has been read or made. */
nodeveil_status nodeveil_graph_inspect(const nodeveil_graph* graph, const nodeveil_options* options,
                                       nodeveil_report** report);
/* Writes the graph as strict CSV to the option "output", and any roster to "groups_out". */
nodeveil_status nodeveil_convert(const char* path, const nodeveil_options* options,
                                 nodeveil_report** report);
/* It needs the option "budget". The option "ledger" makes nodeveil_estimate spend from the file. */
nodeveil_status nodeveil_ledger_create(const char* path, const nodeveil_options* options,
                                       nodeveil_report** report);
nodeveil_status nodeveil_ledger_show(const char* path, nodeveil_report** report);
/* `path` is a file in the SDPA sparse format. */
nodeveil_status nodeveil_solve(const char* path, const nodeveil_options* options,
                               nodeveil_report** report);

/* A release from a graph that stays where it is, as nodeveil/core.hpp describes. A callback fills
 * `core` and returns null, or returns the cause of its failure. Arrays and texts are copied. */
typedef struct nodeveil_source nodeveil_source;
typedef struct nodeveil_core nodeveil_core;
nodeveil_status nodeveil_source_new(const char* (*busiest)(void* context, uint64_t nodes,
                                                           nodeveil_core* core),
                                    void* context, nodeveil_source** source);
/* For a table. `count_of` and `caps` each have `groups` squared entries. */
nodeveil_status nodeveil_source_set_groups(nodeveil_source* source, const char* const* names,
                                           const uint64_t* sizes, size_t groups, int are_secret,
                                           const char* (*above_caps)(void* context, size_t counts,
                                                                     const uint32_t* count_of,
                                                                     const uint32_t* caps,
                                                                     nodeveil_core* core),
                                           void* context);
/* The answer to `busiest`. `ends` holds two places for each inner edge. */
nodeveil_status nodeveil_core_set(nodeveil_core* core, uint64_t edges, const uint32_t* degrees,
                                  size_t nodes, const uint32_t* ends, size_t inner_edges,
                                  uint32_t outside_degree);
/* The answer to `above_caps`. `rows` holds the count, the group and the degree of each node. */
nodeveil_status nodeveil_core_set_table(nodeveil_core* core, const uint64_t* edges, size_t counts,
                                        const uint32_t* rows, size_t nodes, const uint32_t* ends,
                                        size_t inner_edges);
/* The option "nodes" gives the public node count. */
nodeveil_status nodeveil_estimate_from_source(const nodeveil_source* source,
                                              const nodeveil_options* options,
                                              nodeveil_release** release);
void nodeveil_source_free(nodeveil_source* source);

/* Minimise costs . x with constants - A x in the cones, as nodeveil/conic.hpp lays them out. A is
 * in compressed sparse columns, with variables + 1 starts. Arrays are copied. */
nodeveil_status nodeveil_problem_new(size_t variables, const double* costs, size_t rows,
                                     const double* constants, const uint64_t* starts,
                                     const uint32_t* row_numbers, const double* values,
                                     uint64_t equalities, uint64_t non_negative, size_t blocks,
                                     const uint64_t* orders, nodeveil_problem** problem);
/* The same with `cones` second-order cones of sizes[i] rows each, before the PSD blocks. */
nodeveil_status nodeveil_problem_new_second_order(
    size_t variables, const double* costs, size_t rows, const double* constants,
    const uint64_t* starts, const uint32_t* row_numbers, const double* values, uint64_t equalities,
    uint64_t non_negative, size_t cones, const uint64_t* sizes, size_t blocks,
    const uint64_t* orders, nodeveil_problem** problem);
nodeveil_status nodeveil_problem_read(const char* path, nodeveil_problem** problem);
nodeveil_status nodeveil_problem_set_costs(nodeveil_problem* problem, const double* costs,
                                           size_t count);
nodeveil_status nodeveil_problem_set_constants(nodeveil_problem* problem, const double* constants,
                                               size_t count);
/* Adds x^T P x / 2 to the objective. P is positive semidefinite, in compressed sparse columns,
 * with both triangles given. */
nodeveil_status nodeveil_problem_set_quadratic(nodeveil_problem* problem, size_t variables,
                                               const uint64_t* starts, const uint32_t* row_numbers,
                                               const double* values);
/* The report has the arrays "variables", "factor", "blocks/0/slack", "blocks/0/dual" and so on. */
nodeveil_status nodeveil_problem_solve(nodeveil_problem* problem, const nodeveil_options* options,
                                       nodeveil_report** report);
void nodeveil_problem_free(nodeveil_problem* problem);

/* Results have the tool's JSON keys. A key may be a path, as in "scores/0/lower". True is 1, and
 * null is NaN. The JSON text lives as long as its result. */
nodeveil_status nodeveil_release_number(const nodeveil_release* release, const char* key,
                                        double* value);
nodeveil_status nodeveil_release_json(const nodeveil_release* release, const char** text);
void nodeveil_release_free(nodeveil_release* release);
nodeveil_status nodeveil_report_number(const nodeveil_report* report, const char* key,
                                       double* value);
nodeveil_status nodeveil_report_json(const nodeveil_report* report, const char** text);
/* For a report of nodeveil_problem_solve. The values live as long as it does. */
nodeveil_status nodeveil_report_array(const nodeveil_report* report, const char* key,
                                      const double** values, size_t* count);
void nodeveil_report_free(nodeveil_report* report);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
