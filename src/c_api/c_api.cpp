#include <array>
#include <cmath>
#include <cstring>

#include "c_api/settings.hpp"
#include "nodeveil.h"
#include "report/fields.hpp"
#include "trusted/read/graph/adjacency.hpp"

namespace nodeveil {
namespace {

// Not a string, so that reporting a lack of memory needs none.
thread_local std::array<char, 2048> last_error{};

nodeveil_status failed(nodeveil_status status, const char* message) {
  std::strncpy(last_error.data(), message, last_error.size() - 1);
  return status;
}

template <class Work>
nodeveil_status guarded(const Work& work) noexcept {
  try {
    work();
    return NODEVEIL_OK;
  } catch (const InputError& error) {
    return failed(NODEVEIL_BAD_INPUT, error.what());
  } catch (const Cancelled& error) {
    return failed(NODEVEIL_CANCELLED, error.what());
  } catch (const std::bad_alloc&) {
    return failed(NODEVEIL_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failed(NODEVEIL_INTERNAL_FAULT, error.what());
  } catch (...) {
    return failed(NODEVEIL_INTERNAL_FAULT, "an unknown exception");
  }
}

template <class Value>
Value* required(Value* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(std::string(name) + " is a null pointer");
  return pointer;
}

template <class Handle, class Make>
nodeveil_status produce(Handle** result, const Make& make) noexcept {
  return guarded([&] {
    *required(result, "the place for the result") = nullptr;
    *result = new Handle(make());  // NOLINT(bugprone-unhandled-exception-at-new): it is guarded
  });
}

}  // namespace

struct JsonResult {
  explicit JsonResult(Json given) : fields(std::move(given)), text(json_text(fields)) {}

  [[nodiscard]] double number(const std::string& key) const {
    try {
      const Json& value = fields.at(Json::json_pointer("/" + key));
      if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
      return value.is_null() ? std::nan("") : value.get<double>();
    } catch (const Json::exception&) {
      throw InputError("the result has no number at '" + key + "'");
    }
  }

  Json fields;
  std::string text;
};

}  // namespace nodeveil

// NOLINTBEGIN(readability-identifier-naming): C's names
struct nodeveil_options : nodeveil::Settings {};
struct nodeveil_graph : nodeveil::Graph {
  explicit nodeveil_graph(Graph graph) : Graph(std::move(graph)) {}
};
struct nodeveil_release : nodeveil::JsonResult {
  using JsonResult::JsonResult;
};
struct nodeveil_report : nodeveil::JsonResult {
  using JsonResult::JsonResult;
};
// NOLINTEND(readability-identifier-naming)

using namespace nodeveil;

namespace {

const Settings& settings_of(const nodeveil_options* options) {
  static const Settings defaults;
  return options != nullptr ? *options : defaults;
}

}  // namespace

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
    if (settings.solve.time_limit) throw InputError(no_time_limit);
    return fields_of(estimate(*required(graph, "graph"), settings.estimate, settings.execution),
                     settings.estimate);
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
      throw InputError("score needs either --cap with --edges, or --tolerance with --degree");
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
