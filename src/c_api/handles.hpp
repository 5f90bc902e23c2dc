#pragma once

#include <array>
#include <cmath>
#include <cstring>

#include "c_api/shared_options.hpp"
#include "nodeveil.h"
#include "report/fields.hpp"

// What the C API's handles hold, and how its calls turn exceptions into statuses.
namespace nodeveil {

/// It holds no strings, so that reporting a lack of memory needs none.
struct LastError {
  static constexpr std::size_t longest_text = 2048;
  using Text = std::array<char, longest_text>;

  Text message{};
  Text kind{};
  Text options{};
};
inline thread_local LastError last_error;

inline nodeveil_status failed(nodeveil_status status, const char* message, const char* kind = "",
                              const char* options = "") {
  std::strncpy(last_error.message.data(), message, LastError::longest_text - 1);
  std::strncpy(last_error.kind.data(), kind, LastError::longest_text - 1);
  std::strncpy(last_error.options.data(), options, LastError::longest_text - 1);
  return status;
}

inline nodeveil_status refused(const InputError& error) noexcept {
  try {
    std::string names;
    for (const std::string& name : error.options())
      names.append(names.empty() ? "" : ",").append(name);
    return failed(NODEVEIL_BAD_INPUT, error.what(),
                  name_in(error_kind_names(), error.kind()).c_str(), names.c_str());
  } catch (const std::bad_alloc&) {
    return failed(NODEVEIL_OUT_OF_MEMORY, "out of memory");
  }
}

template <class Work>
nodeveil_status guarded(const Work& work) noexcept {
  try {
    work();
    return NODEVEIL_OK;
  } catch (const InputError& error) {
    return refused(error);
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
struct nodeveil_options : nodeveil::SharedOptions {};
struct nodeveil_graph : nodeveil::Graph {
  explicit nodeveil_graph(Graph graph) : Graph(std::move(graph)) {}

  nodeveil::options::Texts read_with;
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

inline const SharedOptions& shared(const nodeveil_options* options) {
  static const SharedOptions none;
  if (options == nullptr) return none;
  return *options;
}

}  // namespace nodeveil
