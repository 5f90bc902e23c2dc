#include "c_api/handles.hpp"
#include "options/conversion.hpp"
#include "options/inspection.hpp"
#include "options/planning.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/refusal.hpp"

using namespace nodeveil;
using options::Command;
using options::Settings;

namespace {

Settings settings_for_file(const nodeveil_options* options, Command command, const char* path) {
  Settings settings = shared(options).settings(command);
  settings.file = required(path, "path");
  return settings;
}

Settings settings_for_graph(const nodeveil_options* options, Command command,
                            const nodeveil_graph* graph) {
  required(graph, "graph");
  return shared(options).settings(command, *graph, graph->read_with);
}

}  // namespace

const char* nodeveil_version() { return NODEVEIL_VERSION; }
const char* nodeveil_last_error() { return last_error.message.data(); }
const char* nodeveil_last_error_kind() { return last_error.kind.data(); }
const char* nodeveil_last_error_options() { return last_error.options.data(); }

nodeveil_status nodeveil_graph_read(const char* path, const nodeveil_options* options,
                                    nodeveil_graph** graph) {
  return produce(graph, [&] {
    const Settings settings = settings_for_file(options, Command::read, path);
    nodeveil_graph made(Graph::read(settings.file, settings.read, settings.execution));
    made.read_with = settings.given;
    shared(options).mark_used(settings.given, Command::read);
    return made;
  });
}

nodeveil_status nodeveil_graph_from_edges(uint64_t nodes, const uint32_t* ends, size_t edges,
                                          nodeveil_graph** graph) {
  static_assert(sizeof(Edge) == 2 * sizeof(uint32_t));
  return produce(graph, [&] {
    return Graph::from_edges(
        nodes, {reinterpret_cast<const Edge*>(edges > 0 ? required(ends, "ends") : ends), edges});
  });
}

nodeveil_status nodeveil_graph_from_ends(const uint32_t* ends, size_t edges,
                                         nodeveil_graph** graph) {
  return produce(graph, [&] {
    return Graph::from_edges(
        {reinterpret_cast<const Edge*>(edges > 0 ? required(ends, "ends") : ends), edges});
  });
}

nodeveil_status nodeveil_graph_generate(const nodeveil_options* options, nodeveil_graph** graph) {
  return produce(graph, [&] {
    const Settings settings = shared(options).settings(Command::generate);
    if (!settings.has("degree")) throw OptionError(flag("degree") + " is required");
    shared(options).mark_used(settings.given, Command::generate);
    return generate(settings.generate);
  });
}

nodeveil_status nodeveil_graph_write(const nodeveil_graph* graph, const char* path) {
  return guarded([&] {
    const Graph& given = *required(graph, "graph");
    is_csv_name(required(path, "path")) ? given.write_csv(path) : given.write(path);
  });
}

nodeveil_status nodeveil_graph_counts(const nodeveil_graph* graph, nodeveil_report** report) {
  return produce(report, [&] { return fields_of(*required(graph, "graph")); });
}

nodeveil_status nodeveil_inspect(const char* path, const nodeveil_options* options,
                                 nodeveil_report** report) {
  return produce(report, [&] {
    const Settings settings = settings_for_file(options, Command::inspect, path);
    return inspection_fields(settings, options::Inspected(settings));
  });
}

nodeveil_status nodeveil_graph_inspect(const nodeveil_graph* graph, const nodeveil_options* options,
                                       nodeveil_report** report) {
  return produce(report, [&] {
    return options::Inspected(settings_for_graph(options, Command::inspect, graph), *graph)
        .fields();
  });
}

nodeveil_status nodeveil_convert(const char* path, const nodeveil_options* options,
                                 nodeveil_report** report) {
  return produce(report,
                 [&] { return convert(settings_for_file(options, Command::convert, path)); });
}

nodeveil_status nodeveil_ledger_create(const char* path, const nodeveil_options* options,
                                       nodeveil_report** report) {
  return produce(report, [&] {
    const Settings settings = settings_for_file(options, Command::create_ledger, path);
    return fields_of(Ledger::create(settings.file, settings.budget.value_or(0)));
  });
}

nodeveil_status nodeveil_ledger_show(const char* path, nodeveil_report** report) {
  return produce(report, [&] { return fields_of(Ledger::read(required(path, "path"))); });
}

nodeveil_status nodeveil_graph_from_csr(uint64_t nodes, const uint64_t* starts,
                                        const uint32_t* neighbours, nodeveil_graph** graph) {
  return produce(graph, [&] {
    validate_node_count(nodes);
    const uint64_t count = required(starts, "starts")[nodes];
    return Graph::from_csr({starts, nodes + 1},
                           {count > 0 ? required(neighbours, "neighbours") : neighbours, count});
  });
}

nodeveil_status nodeveil_estimate(const nodeveil_graph* graph, const nodeveil_options* options,
                                  nodeveil_release** release) {
  return produce(release, [&] {
    const Settings settings = settings_for_graph(options, Command::estimate, graph);
    shared(options).check_for_release(settings);
    EstimateOptions asked = settings.estimate;
    const Graph grouped = settings.groups.prepare(*graph, settings.groups.load(), asked);
    return fields_of(estimate(grouped, asked, settings.execution), asked);
  });
}

nodeveil_status nodeveil_robust(const nodeveil_graph* graph, const nodeveil_options* options,
                                nodeveil_report** report) {
  return produce(report, [&] {
    const Settings settings = settings_for_graph(options, Command::robust, graph);
    return fields_of(robust(*graph, settings.robust, settings.execution));
  });
}

nodeveil_status nodeveil_score(const nodeveil_graph* graph, const nodeveil_options* options,
                               nodeveil_report** report) {
  return produce(report, [&] {
    const Settings settings = settings_for_graph(options, Command::score, graph);
    const CapScoreOptions& cap = settings.cap_score;
    const SpectralScoreOptions& spectral = settings.spectral_score;
    if (cap.edges.empty() == spectral.degrees.empty()) {
      throw OptionError("score needs either " + flag("cap") + " with " + flag("edges") + ", or " +
                        flag("tolerance") + " with " + flag("degree"));
    }
    return cap.edges.empty()
               ? fields_of(score(*graph, spectral, settings.execution), "degree", spectral.degrees)
               : fields_of(score(*graph, cap, settings.execution), "edges", cap.edges);
  });
}

nodeveil_status nodeveil_plan(const nodeveil_options* options, nodeveil_report** report) {
  return produce(report, [&] {
    Settings settings = shared(options).settings(Command::plan);
    // A handle that has a node count may hold a roster for its releases.
    if (settings.has("nodes") && settings.group_sizes.empty()) settings.groups = {};
    shared(options).mark_used(settings.given, Command::plan);
    return fields_of(plan(options::plan_options(settings)), settings.plan);
  });
}

nodeveil_status nodeveil_solve(const char* path, const nodeveil_options* options,
                               nodeveil_report** report) {
  return produce(report, [&] {
    const Settings settings = settings_for_file(options, Command::solve, path);
    const Solution solution = solve(Sdp::read(settings.file), settings.solve, settings.execution);
    Json fields = fields_of(solution);
    fields["variables"] = solution.variables;
    for (const SolutionBlock& block : solution.blocks) {
      fields["blocks"].push_back({{"order", block.order},
                                  {"diagonal", block.diagonal},
                                  {"slack", block.slack},
                                  {"dual", block.dual}});
    }
    return fields;
  });
}

nodeveil_status nodeveil_release_number(const nodeveil_release* release, const char* key,
                                        double* value) {
  return guarded([&] {
    *required(value, "value") = required(release, "release")->number(required(key, "key"));
  });
}

nodeveil_status nodeveil_release_json(const nodeveil_release* release, const char** text) {
  return guarded([&] { *required(text, "text") = required(release, "release")->text.c_str(); });
}

nodeveil_status nodeveil_report_number(const nodeveil_report* report, const char* key,
                                       double* value) {
  return guarded([&] {
    *required(value, "value") = required(report, "report")->number(required(key, "key"));
  });
}

nodeveil_status nodeveil_report_json(const nodeveil_report* report, const char** text) {
  return guarded([&] { *required(text, "text") = required(report, "report")->text.c_str(); });
}

void nodeveil_graph_free(nodeveil_graph* graph) { delete graph; }
void nodeveil_release_free(nodeveil_release* release) { delete release; }
void nodeveil_report_free(nodeveil_report* report) { delete report; }
