// The C API for Python: options go in as text, and results come back as JSON.

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nodeveil.h>
#include <unistd.h>

#include <chrono>
#include <memory>
#include <utility>

namespace {

namespace nb = nanobind;

using Texts = std::map<std::string, std::string>;
using Ends = nb::ndarray<const std::uint32_t, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

void check(nodeveil_status status) {
  if (status == NODEVEIL_OK) return;
  PyObject* kind = status == NODEVEIL_BAD_INPUT       ? PyExc_ValueError
                   : status == NODEVEIL_CANCELLED     ? PyExc_TimeoutError
                   : status == NODEVEIL_OUT_OF_MEMORY ? PyExc_MemoryError
                                                      : PyExc_RuntimeError;
  // A message may hold a path that is not UTF-8.
  const nb::object message = nb::steal(PyUnicode_DecodeFSDefault(nodeveil_last_error()));
  if (message.is_valid()) PyErr_SetObject(kind, message.ptr());
  throw nb::python_error();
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
    for (const auto& [name, value] : texts)
      check(nodeveil_options_set(made, name.c_str(), value.c_str()));
    check(nodeveil_options_on_cancel(made, on_cancel, this));
    check(nodeveil_options_on_warning(made, on_warning, this));
    if (!progress_.is_none()) check(nodeveil_options_on_progress(made, on_progress, this));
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

template <class Work>
std::string report(Call& call, const Work& work) {
  const auto result = call.run(nodeveil_report_free, work);
  const char* text = nullptr;
  check(nodeveil_report_json(result.get(), &text));
  return text;
}

}  // namespace

NB_MODULE(_core, module) {
  nb::set_leak_warnings(false);  // A daemon thread keeps its objects at shutdown.
  module.attr("version") = nodeveil_version();
  const nb::class_<Graph> graph_type(module, "Graph");
  nb::class_<Call>(module, "Call")
      .def(nb::init<const Texts&, nb::object>(), nb::arg("options"), nb::arg("progress").none())
      .def("read",
           [](Call& call, const nb::bytes& path) {
             return Graph{
                 call.run(nodeveil_graph_free, [name = path.c_str()](auto* options, auto** graph) {
                   return nodeveil_graph_read(name, options, graph);
                 })};
           })
      .def("from_edges",
           [](Call& call, std::uint64_t nodes, const Ends& ends) {
             return Graph{call.run(nodeveil_graph_free, [&](auto*, auto** graph) {
               return nodeveil_graph_from_edges(nodes, ends.data(), ends.shape(0), graph);
             })};
           })
      .def("estimate",
           [](Call& call, const Graph& graph) {
             const auto release = call.run(nodeveil_release_free, [&](auto* options, auto** made) {
               return nodeveil_estimate(graph.handle.get(), options, made);
             });
             const char* text = nullptr;
             check(nodeveil_release_json(release.get(), &text));
             return std::string(text);
           })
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
      .def("plan", [](Call& call) { return report(call, nodeveil_plan); })
      .def("solve", [](Call& call, const nb::bytes& path) {
        return report(call, [name = path.c_str()](auto* options, auto** made) {
          return nodeveil_solve(name, options, made);
        });
      });
}
