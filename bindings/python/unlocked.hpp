// Runs long work without the GIL, so that Ctrl-C stops it and Python may exit beside it.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <thread>
#include <type_traits>
#include <utility>

namespace gsfdb::python {

/// A stretch of work that must not touch Python's objects.
class Unlocked {
 public:
  /// Calls `work(unlocked)` with the GIL released. Whatever it throws is passed on.
  template <class Work>
  static void run(const Work& work) {
    Unlocked unlocked;
    Unlocked* const outer = std::exchange(innermost_, &unlocked);
    unlocked.release_gil();
    std::exception_ptr failure;
    try {
      work(unlocked);
    } catch (...) {
      failure = std::current_exception();
    }
    unlocked.take_gil();  // Outside the handler: a thread that is in one cannot catch its own end.
    innermost_ = outer;
    if (failure) std::rethrow_exception(failure);
  }

  /// Runs Python's signal handlers once in a while, and throws what they raise. Call it often.
  void check_signals() {
    if (Clock::now() - checked_ < check_interval) return;
    take_gil();
    if (sleeping_if_ended(&PyErr_CheckSignals) != 0) nanobind::raise_python_error();
    release_gil();
    checked_ = Clock::now();
  }

  /// For a function that the library calls back, on the thread of `run`. After `take`, the GIL is
  /// held until `release`, the next look for signals, or the end of the run.
  static void take() {
    if (innermost_ != nullptr) innermost_->take_gil();
  }
  static void release() {
    if (innermost_ != nullptr) innermost_->release_gil();
  }

  /// `function(*arguments)`, with the GIL. What it raises is thrown.
  static nanobind::object call(nanobind::handle function, const nanobind::tuple& arguments) {
    PyObject* const result =
        sleeping_if_ended([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (result == nullptr) nanobind::raise_python_error();
    return nanobind::steal(result);
  }

 private:
  using Clock = std::chrono::steady_clock;
  /// Prompt to a person, and long beside the 5 ms for which a busy thread keeps the GIL.
  static constexpr std::chrono::milliseconds check_interval{100};

  Unlocked() = default;

  /// Once Python is exiting, it ends a daemon thread that asks for the GIL with pthread_exit. On
  /// glibc that unwinds the stack, and aborts the process at the first noexcept function. So the
  /// thread sleeps here until the process ends, as Python itself arranges from version 3.14.
  template <class Call>
  static std::invoke_result_t<Call> sleeping_if_ended(const Call& call_into_python) {
    try {
      return call_into_python();
    } catch (...) {
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }

  void take_gil() {
    if (thread_ == nullptr) return;
    sleeping_if_ended([this] { PyEval_RestoreThread(std::exchange(thread_, nullptr)); });
  }

  void release_gil() {
    if (thread_ == nullptr) thread_ = PyEval_SaveThread();
  }

  /// This thread's run. They nest when a function that is called back makes a query of its own.
  static inline thread_local Unlocked* innermost_ = nullptr;

  /// Null while the GIL is held.
  PyThreadState* thread_ = nullptr;
  Clock::time_point checked_ = Clock::now();
};

}  // namespace gsfdb::python
