// The C API for Python: options go in as text, and results come back as JSON and arrays.

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <nodeveil.h>
#include <unistd.h>

#include <chrono>
#include <memory>
#include <utility>

namespace {

namespace nb = nanobind;

using Texts = std::map<std::string, std::string>;
using Ends = nb::ndarray<const std::uint32_t, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
template <class Value>
using Vector = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

nb::handle input_error;  // The class. It lives as long as the process.

[[noreturn]] void raise_input_error(const nb::object& message) {
  const nb::str kind(nodeveil_last_error_kind());
  const nb::str names(nodeveil_last_error_options());
  const nb::object error = input_error(message);
  error.attr("kind") = kind;
  if (nb::len(names) > 0) error.attr("options") = nb::tuple(names.attr("split")(","));
  PyErr_SetObject(input_error.ptr(), error.ptr());
  throw nb::python_error();
}

void check(nodeveil_status status) {
  if (status == NODEVEIL_OK) return;
  PyObject* kind = status == NODEVEIL_CANCELLED       ? PyExc_TimeoutError
                   : status == NODEVEIL_OUT_OF_MEMORY ? PyExc_MemoryError
                                                      : PyExc_RuntimeError;
  // A message may hold a path that is not UTF-8.
  const nb::object message = nb::steal(PyUnicode_DecodeFSDefault(nodeveil_last_error()));
  if (!message.is_valid()) throw nb::python_error();
  if (status == NODEVEIL_BAD_INPUT) raise_input_error(message);
  PyErr_SetObject(kind, message.ptr());
  throw nb::python_error();
}

void bind_input_error(nb::module_& module) {
  input_error = PyErr_NewExceptionWithDoc("nodeveil.InputError",
                                          "The engine refused an option or a file. `kind` is data, "
                                          "option, file, budget, machine or source, "
                                          "and `options` has the keywords that the message names.",
                                          PyExc_ValueError, nullptr);
  if (!input_error.is_valid()) throw nb::python_error();
  input_error.attr("kind") = "data";
  input_error.attr("options") = nb::tuple();
  module.attr("InputError") = input_error;
}

std::vector<std::string> option_names(const std::string& command) {
  std::vector<std::string> names;
  while (true) {
    const char* name = nullptr;
    check(nodeveil_option_name(command.c_str(), names.size(), &name));
    if (name == nullptr) return names;
    names.emplace_back(name);
  }
}

std::vector<const char*> pointers(const std::vector<std::string>& texts) {
  std::vector<const char*> starts;
  starts.reserve(texts.size());
  for (const std::string& text : texts) starts.push_back(text.c_str());
  return starts;
}

/// At shutdown, Python ends a daemon thread that asks for the GIL by unwinding its stack. That
/// would abort in a callback or a destructor, so the thread sleeps until the process ends instead.
template <class Work>
auto outliving_python(const Work& work) {
  try {
    return work();
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
}

/// One call's options. It runs work without the GIL, and carries Python's exceptions around it.
class Call {
 public:
  Call(const Texts& texts, nb::object progress) : progress_(std::move(progress)) {
    nodeveil_options* made = nullptr;
    check(nodeveil_options_new(&made));
    options_.reset(made);
    for (const auto& [name, value] : texts) set(name, value);
    check(nodeveil_options_on_cancel(made, on_cancel, this));
    check(nodeveil_options_on_warning(made, on_warning, this));
    if (!progress_.is_none()) check(nodeveil_options_on_progress(made, on_progress, this));
  }

  void set(const std::string& name, const std::string& value) {
    // C would drop all that follows it.
    if (value.find('\0') != std::string::npos)
      throw nb::value_error((name + " cannot hold a null character").c_str());
    check(nodeveil_options_set(options_.get(), name.c_str(), value.c_str()));
  }

  void check_for(const std::string& command) {
    run(nodeveil_report_free,
        [&](auto* options, auto**) { return nodeveil_options_check(options, command.c_str()); });
  }

  void set_members(const std::vector<std::string>& ids, const std::vector<std::string>& groups) {
    check(nodeveil_options_set_members(options_.get(), pointers(ids).data(),
                                       pointers(groups).data(),
                                       std::min(ids.size(), groups.size())));
  }

  template <class Handle, class Work>
  Owned<Handle> run(void (*free)(Handle*), const Work& work) {
    Handle* made = nullptr;
    thread_ = PyEval_SaveThread();
    const nodeveil_status status = work(options_.get(), &made);
    take_gil();
    Owned<Handle> result(made, free);
    if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
    check(status);
    return result;
  }

  /// The engine's call to Python. Returns null, or a cause that `run` replaces with the exception.
  template <class Work>
  const char* ask(const Work& work) noexcept {
    with_gil(this, [&](Call&) { work(); });
    return raised_ ? "an exception" : nullptr;
  }

 private:
  void take_gil() {
    outliving_python([&] { PyEval_RestoreThread(thread_); });
  }

  template <class Work>
  static void with_gil(void* self, const Work& work) noexcept {
    Call& call = *static_cast<Call*>(self);
    if (call.raised_) return;
    call.take_gil();
    try {
      outliving_python([&] { work(call); });
    } catch (...) {
      call.raised_ = std::current_exception();
    }
    call.thread_ = PyEval_SaveThread();
  }

  /// Taking the GIL can mean a wait, so signals are checked only now and then.
  static int on_cancel(void* self) {
    Call& call = *static_cast<Call*>(self);
    const auto now = std::chrono::steady_clock::now();
    if (now - call.checked_ > std::chrono::milliseconds(50)) {
      call.checked_ = now;
      with_gil(self, [](Call&) {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
      });
    }
    return call.raised_ ? 1 : 0;
  }

  static void on_progress(void* self, std::uint64_t candidates, std::uint64_t iterations,
                          double gap) {
    with_gil(self, [&](Call& call) {
      // No object of ours is alive during the call, so an unwinding touches none.
      PyObject* result =
          PyObject_CallFunction(call.progress_.ptr(), "KKd", candidates, iterations, gap);
      if (!nb::steal(result).is_valid()) throw nb::python_error();
    });
  }

  static void on_warning(void* self, const char* text) {
    with_gil(self, [&](Call&) {
      if (PyErr_WarnEx(PyExc_RuntimeWarning, text, 1) != 0) throw nb::python_error();
    });
  }

  nb::object progress_;
  Owned<nodeveil_options> options_{nullptr, nodeveil_options_free};
  PyThreadState* thread_ = nullptr;
  std::exception_ptr raised_;
  std::chrono::steady_clock::time_point checked_ = std::chrono::steady_clock::now();
};

struct Graph {
  std::shared_ptr<nodeveil_graph> handle;
};

/// The Python class lets one thread at a time use it.
struct Problem {
  std::shared_ptr<nodeveil_problem> handle;
};

struct Report {
  std::shared_ptr<nodeveil_report> handle;

  [[nodiscard]] std::string json() const {
    const char* text = nullptr;
    check(nodeveil_report_json(handle.get(), &text));
    return text;
  }
  /// The array keeps the report alive, and copies nothing.
  [[nodiscard]] nb::ndarray<nb::numpy, double> array(const std::string& key) const {
    const double* values = nullptr;
    std::size_t count = 0;
    check(nodeveil_report_array(handle.get(), key.c_str(), &values, &count));
    return {const_cast<double*>(values), {count}, nb::find(this)};
  }
};

template <class Work>
std::string report(Call& call, const Work& work) {
  return Report{call.run(nodeveil_report_free, work)}.json();
}

template <class Work>
std::string release(Call& call, const Work& work) {
  const auto made = call.run(nodeveil_release_free, work);
  const char* text = nullptr;
  check(nodeveil_release_json(made.get(), &text));
  return text;
}

/// A Python object with the methods of `_cores.Source`.
struct Source {
  using Rows = nb::ndarray<const std::uint32_t, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

  static const char* busiest(void* context, std::uint64_t nodes, nodeveil_core* core) {
    const Source& self = *static_cast<Source*>(context);
    return self.call.ask([&] {
      const nb::object found = self.queries.attr("busiest")(nodes);
      const auto degrees = nb::cast<Vector<std::uint32_t>>(found[1]);
      const auto ends = nb::cast<Ends>(found[2]);
      check(nodeveil_core_set(core, nb::cast<std::uint64_t>(found[0]), degrees.data(),
                              degrees.size(), ends.data(), ends.shape(0),
                              nb::cast<std::uint32_t>(found[3])));
    });
  }

  static const char* above_caps(void* context, std::size_t counts, const std::uint32_t* count_of,
                                const std::uint32_t* caps, nodeveil_core* core) {
    const Source& self = *static_cast<Source*>(context);
    return self.call.ask([&] {
      const std::size_t pairs = self.groups * self.groups;
      const nb::object found = self.queries.attr("above_caps")(
          counts, std::vector(count_of, count_of + pairs), std::vector(caps, caps + pairs));
      const auto edges = nb::cast<Vector<std::uint64_t>>(found[0]);
      const auto rows = nb::cast<Rows>(found[1]);
      const auto ends = nb::cast<Ends>(found[2]);
      check(nodeveil_core_set_table(core, edges.data(), edges.size(), rows.data(), rows.shape(0),
                                    ends.data(), ends.shape(0)));
    });
  }

  Call& call;
  nb::handle queries;
  std::size_t groups;
};

std::string estimate_from_source(Call& call, nb::handle queries,
                                 const std::vector<std::string>& names,
                                 const std::vector<std::uint64_t>& sizes, bool are_secret) {
  Source context{call, queries, std::min(names.size(), sizes.size())};
  nodeveil_source* source = nullptr;
  check(nodeveil_source_new(Source::busiest, &context, &source));
  const Owned<nodeveil_source> owned(source, nodeveil_source_free);
  if (!names.empty())
    check(nodeveil_source_set_groups(source, pointers(names).data(), sizes.data(), context.groups,
                                     are_secret ? 1 : 0, Source::above_caps, &context));
  return release(call, [&](auto* options, auto** made) {
    return nodeveil_estimate_from_source(source, options, made);
  });
}

/// The C API trusts the last start to say how long the other two arrays are.
void require_columns(std::size_t count, const Vector<std::uint64_t>& starts,
                     const Vector<std::uint32_t>& rows, const Vector<double>& values) {
  if (starts.size() != count + 1 || starts(count) > std::min(rows.size(), values.size()))
    throw nb::value_error("the matrix needs a column for each cost");
}

void bind_problems(nb::module_& module, nb::class_<Call>& calls) {
  nb::class_<Report>(module, "Report")
      .def("json", &Report::json)
      .def("array", &Report::array, nb::rv_policy::reference);
  nb::class_<Problem>(module, "Problem")
      .def("set_costs",
           [](Problem& problem, const Vector<double>& costs) {
             check(nodeveil_problem_set_costs(problem.handle.get(), costs.data(), costs.size()));
           })
      .def("set_quadratic",
           [](Problem& problem, std::size_t order, const Vector<std::uint64_t>& starts,
              const Vector<std::uint32_t>& rows, const Vector<double>& values) {
             require_columns(order, starts, rows, values);
             check(nodeveil_problem_set_quadratic(problem.handle.get(), order, starts.data(),
                                                  rows.data(), values.data()));
           })
      .def("set_constants", [](Problem& problem, const Vector<double>& constants) {
        check(nodeveil_problem_set_constants(problem.handle.get(), constants.data(),
                                             constants.size()));
      });
  calls
      .def("read_problem",
           [](Call& call, const nb::bytes& path) {
             return Problem{
                 call.run(nodeveil_problem_free, [name = path.c_str()](auto*, auto** made) {
                   return nodeveil_problem_read(name, made);
                 })};
           })
      .def("new_problem",
           [](Call& call, const Vector<double>& costs, const Vector<double>& constants,
              const Vector<std::uint64_t>& starts, const Vector<std::uint32_t>& rows,
              const Vector<double>& values, std::uint64_t equalities, std::uint64_t non_negative,
              const std::vector<std::uint64_t>& sizes, const std::vector<std::uint64_t>& orders) {
             require_columns(costs.size(), starts, rows, values);
             return Problem{call.run(nodeveil_problem_free, [&](auto*, auto** made) {
               return nodeveil_problem_new_second_order(
                   costs.size(), costs.data(), constants.size(), constants.data(), starts.data(),
                   rows.data(), values.data(), equalities, non_negative, sizes.size(), sizes.data(),
                   orders.size(), orders.data(), made);
             })};
           })
      .def("solve", [](Call& call, Problem& problem) {
        return Report{call.run(nodeveil_report_free, [&](auto* options, auto** made) {
          return nodeveil_problem_solve(problem.handle.get(), options, made);
        })};
      });
}

}  // namespace

NB_MODULE(_core, module) {
  nb::set_leak_warnings(false);  // A daemon thread keeps its objects at shutdown.
  module.attr("version") = nodeveil_version();
  module.def("option_names", option_names);
  bind_input_error(module);
  const nb::class_<Graph> graph_type(module, "Graph");
  nb::class_<Call> calls(module, "Call");
  bind_problems(module, calls);
  calls.def("set", &Call::set)
      .def("check_for", &Call::check_for)
      .def("set_members", &Call::set_members)
      .def(nb::init<const Texts&, nb::object>(), nb::arg("options"), nb::arg("progress").none())
      .def("read",
           [](Call& call, const nb::bytes& path) {
             return Graph{
                 call.run(nodeveil_graph_free, [name = path.c_str()](auto* options, auto** graph) {
                   return nodeveil_graph_read(name, options, graph);
                 })};
           })
      .def(
          "from_edges",
          [](Call& call, std::optional<std::uint64_t> nodes, const Ends& ends) {
            return Graph{call.run(nodeveil_graph_free, [&](auto*, auto** graph) {
              return nodes ? nodeveil_graph_from_edges(*nodes, ends.data(), ends.shape(0), graph)
                           : nodeveil_graph_from_ends(ends.data(), ends.shape(0), graph);
            })};
          },
          nb::arg("nodes").none(), nb::arg("ends"))
      .def("generate",
           [](Call& call) { return Graph{call.run(nodeveil_graph_free, nodeveil_graph_generate)}; })
      .def("counts",
           [](Call& call, const Graph& graph) {
             return report(call, [&](auto*, auto** made) {
               return nodeveil_graph_counts(graph.handle.get(), made);
             });
           })
      .def("write",
           [](Call& call, const Graph& graph, const nb::bytes& path) {
             call.run(nodeveil_report_free, [&, name = path.c_str()](auto*, auto**) {
               return nodeveil_graph_write(graph.handle.get(), name);
             });
           })
      .def("inspect",
           [](Call& call, const nb::bytes& path) {
             return report(call, [name = path.c_str()](auto* options, auto** made) {
               return nodeveil_inspect(name, options, made);
             });
           })
      .def("inspect_graph",
           [](Call& call, const Graph& graph) {
             return report(call, [&](auto* options, auto** made) {
               return nodeveil_graph_inspect(graph.handle.get(), options, made);
             });
           })
      .def("convert",
           [](Call& call, const nb::bytes& path) {
             return report(call, [name = path.c_str()](auto* options, auto** made) {
               return nodeveil_convert(name, options, made);
             });
           })
      .def("create_ledger",
           [](Call& call, const nb::bytes& path) {
             return report(call, [name = path.c_str()](auto* options, auto** made) {
               return nodeveil_ledger_create(name, options, made);
             });
           })
      .def("read_ledger",
           [](Call& call, const nb::bytes& path) {
             return report(call, [name = path.c_str()](auto*, auto** made) {
               return nodeveil_ledger_show(name, made);
             });
           })
      .def("estimate",
           [](Call& call, const Graph& graph) {
             return release(call, [&](auto* options, auto** made) {
               return nodeveil_estimate(graph.handle.get(), options, made);
             });
           })
      .def("estimate_from_source", estimate_from_source)
      .def("robust",
           [](Call& call, const Graph& graph) {
             return report(call, [&](auto* options, auto** made) {
               return nodeveil_robust(graph.handle.get(), options, made);
             });
           })
      .def("score",
           [](Call& call, const Graph& graph) {
             return report(call, [&](auto* options, auto** made) {
               return nodeveil_score(graph.handle.get(), options, made);
             });
           })
      .def("plan", [](Call& call) { return report(call, nodeveil_plan); });
}
