// What changes the state of a thread or of the process for the length of a with block.
//
// Python raises an interrupt between any two steps of its own code, also inside __enter__ and
// __exit__, which then leave their work half done. It raises none inside compiled code.
#include <csignal>

#include "../patience.hpp"
#include "objects.hpp"

namespace ssg {
namespace {

// The surroundings of the kernel's work on one thread: its threads, its limit and its observer.
class Session : Observer {
 public:
  Session(unsigned threads, size_t memory_limit, nb::object progress, nb::object meter)
      : progress_(progress), meter_(meter), threads_(threads), memory_limit_(memory_limit) {}
  void enter() {
    scope_.emplace(run_.emplace(static_cast<Observer&>(*this), threads_, memory_limit_));
  }
  // A traceback may keep the session, but not its spare pages.
  void exit(nb::args) { scope_.reset(), run_.reset(); }

 private:
  void poll() override {
    const nb::gil_scoped_acquire lock;
    unlocked([] {});  // a turn for the other threads, in the steps that keep the lock
    check_signals();
  }
  void spend(u64 work) override { tell(meter_, "__call__", work); }
  bool times_rounds() const override { return !progress_.is_none(); }
  void phase(const std::string& name) override { tell(progress_, "phase", name); }
  void round(const RoundReport& r) override {
    if (!Muted::now())
      tell(progress_, "round", r.degree, r.rows, r.columns, r.added, r.zero, r.seconds);
  }
  void advance(const char* task, u64 done, u64 total) override {
    if (!Muted::now())
      tell(progress_, "advance", task, done, total ? std::optional(total) : std::nullopt);
  }
  static void tell(nb::handle listener, const char* method, const auto&... news) {
    if (listener.is_none()) return;
    const nb::gil_scoped_acquire lock;
    listener.attr(method)(news...);
  }

  nb::object progress_, meter_;
  unsigned threads_;
  size_t memory_limit_;
  std::optional<Run> run_;
  std::optional<Run::Scope> scope_;
};

// The block in which a call may be interrupted at any moment, and leaves no trace.
//
// An interrupt waits for short calls of Sage's libraries. Python only reports one as ignored if it
// comes in a destructor, or in those of Sage's conversions that cannot raise an error and leave a
// zero instead. The guard notes such a *swallowed* interrupt, and raises it at its end.
class Guard {
 public:
  static inline nb::handle main_thread;

  ~Guard() { outermost_ = outermost_ == this ? nullptr : outermost_; }

  void enter() {
    thread_ = PyThread_get_thread_ident();
    if (outermost_ || thread_ != nb::cast<unsigned long>(main_thread().attr("ident"))) return;
    outermost_ = this, outer_hook_ = nb::borrow(PySys_GetObject(hook));
    outer_error_ = nb::steal(PyErr_GetHandledException());
    PySys_SetObject(hook, nb::find(this).ptr());
    patience::set(true);
  }

  void exit(nb::args ending) {
    if (outermost_ != this) return raise_if_interrupted();
    outermost_ = nullptr;
    if (nb::find(this).is(PySys_GetObject(hook))) PySys_SetObject(hook, outer_hook_.ptr());
    const nb::object swallowed = std::move(swallowed_), outer_error = std::move(outer_error_);
    const bool is_interrupted = swallowed.is_valid() || is_interrupt(ending[1]);
    if (is_interrupted) patience::repeat(0);
    patience::set(false);
    if (!is_interrupted) return;
    // One signal can come twice, if another thread received it.
    if (PyErr_CheckSignals() && !PyErr_ExceptionMatches(PyExc_KeyboardInterrupt))
      throw nb::python_error();
    PyErr_Clear();
    for (nb::object error = ending[1]; !error.is_none() && !error.is(outer_error);
         error = error.attr("__context__"))
      empty_frames(error.attr("__traceback__"));
    raise(swallowed);
  }

  void note_unraisable(nb::handle report) {
    if (outermost_ != this || !is_interrupt(report.attr("exc_value")))
      return void(outer_hook_(report));
    swallowed_ = report.attr("exc_value").attr("with_traceback")(nb::none());
    patience::repeat(SIGINT);  // a loop over what it has damaged may never end
  }

  static void raise_if_interrupted() {
    if (outermost_ && outermost_->thread_ == PyThread_get_thread_ident())
      raise(outermost_->swallowed_);
  }

 private:
  static bool is_interrupt(nb::handle error) {
    return PyErr_GivenExceptionMatches(error.ptr(), PyExc_KeyboardInterrupt);
  }
  static void raise(nb::handle error) {
    if (!error.is_valid()) return;
    error.attr("__cause__") = nb::none();
    PyErr_SetObject(error.type().ptr(), error.ptr());
    throw nb::python_error();
  }
  // cysignals keeps its last exception, and with it all the memory of the call. It would free that
  // while it raises the next one, where freeing an object of PARI is an error.
  static void empty_frames(nb::object traceback) {
    for (; !traceback.is_none(); traceback = traceback.attr("tb_next")) {
      try {
        traceback.attr("tb_frame").attr("clear")();
      } catch (const nb::python_error& error) {
        if (!error.matches(PyExc_RuntimeError)) throw;  // which says that the frame still runs
      }
    }
  }

  static constexpr const char* hook = "unraisablehook";
  static inline Guard* outermost_ = nullptr;  // of the main thread
  unsigned long thread_ = 0;
  nb::object swallowed_, outer_hook_, outer_error_;
};

// The block in which Python does not search its heap for cycles.
struct NoCollection {
  void enter() { collected = PyGC_Disable(); }
  void exit(nb::args) { collected&& PyGC_Enable(); }
  bool collected = false;
};

// The block in which the dictionary in a context variable also has these values.
struct Overlay {
  void enter() { tokens.append(variable.attr("set")(variable.attr("get")(nb::dict()) | values)); }
  void exit(nb::args) { variable.attr("reset")(tokens.attr("pop")()); }
  nb::object variable, values;
  nb::list tokens = {};
};

template <class Scope>
auto scope(nb::module_& module, const char* name) {
  return nb::class_<Scope>(module, name)
      .def("__enter__", &Scope::enter)
      .def("__exit__", &Scope::exit);
}

void hook_into_cysignals() try {
  using AddHooks = int (*)(int (*)(), void (*)(), void (*)(int));
  const auto add = reinterpret_cast<AddHooks>(exported(
      "cysignals.signals", "add_custom_signals", "(int (*)(void), void (*)(void), void (*)(int))"));
  if (add(patience::is_blocked, patience::unblock, patience::set_pending) < 0)
    return PyErr_Clear();  // it has no room for more
  patience::attach(
      static_cast<patience::State*>(exported("cysignals.signals", "cysigs", "cysigs_t")));
} catch (const std::runtime_error&) {  // it has no hooks
}

}  // namespace

void bind_scopes(nb::module_& module) {
  hook_into_cysignals();
  Guard::main_thread = nb::getattr(nb::module_::import_("threading"), "main_thread").release();
  scope<Session>(module, "Session")
      .def(nb::init<unsigned, size_t, nb::object, nb::object>(), nb::arg() = 1, nb::arg() = 0,
           nb::arg() = nb::none(), nb::arg() = nb::none());
  scope<Guard>(module, "Guard").def(nb::init()).def("__call__", &Guard::note_unraisable);
  scope<NoCollection>(module, "NoCollection").def(nb::init());
  scope<Overlay>(module, "Overlay").def(nb::init<nb::object, nb::dict>());
  module.def("raise_if_interrupted", Guard::raise_if_interrupted);
}

}  // namespace ssg
