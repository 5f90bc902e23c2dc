#include "c_api/handles.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/refusal.hpp"

using namespace nodeveil;

const char* nodeveil_version() { return NODEVEIL_VERSION; }
const char* nodeveil_last_error() { return last_error.data(); }

nodeveil_status nodeveil_options_new(nodeveil_options** options) {
  return produce(options, [] { return nodeveil_options(); });
}

nodeveil_status nodeveil_options_set(nodeveil_options* options, const char* name,
                                     const char* value) {
  return guarded(
      [&] { required(options, "options")->set(required(name, "name"), required(value, "value")); });
}

nodeveil_status nodeveil_options_set_number(nodeveil_options* options, const char* name,
                                            double value) {
  std::array<char, 400> text{};  // With no exponent, so that a whole number reads as one.
  std::to_chars(text.data(), &text.back(), value, std::chars_format::fixed);
  return nodeveil_options_set(options, name, text.data());
}

nodeveil_status nodeveil_options_set_members(nodeveil_options* options, const char* const* ids,
                                             const char* const* groups, size_t count) {
  return guarded([&] {
    std::vector<Member> members;
    for (size_t at = 0; at < count; ++at)
      members.push_back({required(required(ids, "ids")[at], "an id"),
                         required(required(groups, "groups")[at], "a group")});
    required(options, "options")->groups.members = std::move(members);
    options->groups.path.reset();
  });
}

nodeveil_status nodeveil_options_on_progress(nodeveil_options* options,
                                             void (*callback)(void*, uint64_t, uint64_t, double),
                                             void* context) {
  return guarded([&] {
    required(options, "options")->execution.progress = [=](const Progress& now) {
      if (callback != nullptr) callback(context, now.candidates, now.iterations, now.gap);
    };
  });
}

nodeveil_status nodeveil_options_on_cancel(nodeveil_options* options, int (*callback)(void*),
                                           void* context) {
  return guarded([&] {
    required(options, "options")->execution.cancelled = [=] {
      return callback != nullptr && callback(context) != 0;
    };
  });
}

nodeveil_status nodeveil_options_on_warning(nodeveil_options* options,
                                            void (*callback)(void*, const char*), void* context) {
  return guarded([&] {
    required(options, "options")->execution.warning = [=](const std::string& text) {
      if (callback != nullptr) callback(context, text.c_str());
    };
  });
}

nodeveil_status nodeveil_graph_read(const char* path, const nodeveil_options* options,
                                    nodeveil_graph** graph) {
  return produce(graph, [&] {
    const Settings& settings = settings_of(options);
    return Graph::read(required(path, "path"), settings.read, settings.limited_execution());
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
  return produce(graph, [&] { return generate(settings_of(options).generation()); });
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
    const Settings& settings = settings_of(options);
    return fields_of(inspect(required(path, "path"), settings.read, settings.limited_execution()));
  });
}

nodeveil_status nodeveil_ledger_create(const char* path, const nodeveil_options* options,
                                       nodeveil_report** report) {
  return produce(report, [&] {
    return fields_of(Ledger::create(required(path, "path"), settings_of(options).budget));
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
    const Settings& settings = settings_of(options);
    if (settings.solve.time_limit) throw OptionError(no_time_limit);
    const EstimateOptions asked = settings.release();
    if (settings.groups.secret_nodes &&
        required(graph, "graph")->source().node_count != NodeCount::counted)
      throw OptionError(
          flag("nodes", "secret") +
          " must be set when a graph is read. For one in memory, use nodeveil_graph_from_ends");
    return fields_of(estimate(*required(graph, "graph"), asked, settings.execution), asked);
  });
}

nodeveil_status nodeveil_robust(const nodeveil_graph* graph, const nodeveil_options* options,
                                nodeveil_report** report) {
  return produce(report, [&] {
    const Settings& settings = settings_of(options);
    return fields_of(
        robust(*required(graph, "graph"), settings.robust(), settings.limited_execution()));
  });
}

nodeveil_status nodeveil_score(const nodeveil_graph* graph, const nodeveil_options* options,
                               nodeveil_report** report) {
  return produce(report, [&] {
    const Settings& settings = settings_of(options);
    const auto scored = [&](const auto& program) {
      return score(*required(graph, "graph"), program, settings.limited_execution());
    };
    if (settings.cap.edges.empty() == settings.spectral.degrees.empty()) {
      throw OptionError("score needs either " + flag("cap") + " with " + flag("edges") + ", or " +
                        flag("tolerance") + " with " + flag("degree"));
    }
    return settings.cap.edges.empty()
               ? fields_of(scored(settings.spectral), "degree", settings.spectral.degrees)
               : fields_of(scored(settings.cap), "edges", settings.cap.edges);
  });
}

nodeveil_status nodeveil_plan(const nodeveil_options* options, nodeveil_report** report) {
  return produce(report, [&] {
    const PlanOptions asked = settings_of(options).plan();
    return fields_of(plan(asked), asked);
  });
}

nodeveil_status nodeveil_solve(const char* path, const nodeveil_options* options,
                               nodeveil_report** report) {
  return produce(report, [&] {
    const Settings& settings = settings_of(options);
    const Solution solution =
        solve(Sdp::read(required(path, "path")), settings.solve, settings.execution);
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

void nodeveil_options_free(nodeveil_options* options) { delete options; }
void nodeveil_graph_free(nodeveil_graph* graph) { delete graph; }
void nodeveil_release_free(nodeveil_release* release) { delete release; }
void nodeveil_report_free(nodeveil_report* report) { delete report; }
