#pragma once

#include <array>
#include <cmath>
#include <cstring>

#include "c_api/settings.hpp"
#include "nodeveil.h"
#include "report/fields.hpp"

// What the C API's handles hold, and how its calls turn exceptions into statuses.
namespace nodeveil {

// Not a string, so that reporting a lack of memory needs none.
inline thread_local std::array<char, 2048> last_error{};

inline nodeveil_status failed(nodeveil_status status, const char* message) {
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
  std::map<std::string, std::vector<double>> arrays;  ///< They are no part of the JSON.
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
struct nodeveil_problem : nodeveil::ConicSolver {
  explicit nodeveil_problem(ConicSolver solver) : ConicSolver(std::move(solver)) {}
};
// NOLINTEND(readability-identifier-naming)

namespace nodeveil {

inline const Settings& settings_of(const nodeveil_options* options) {
  static const Settings defaults;
  return options != nullptr ? *options : defaults;
}

}  // namespace nodeveil
