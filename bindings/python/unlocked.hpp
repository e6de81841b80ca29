// Runs long work without the GIL, so that Ctrl-C stops it and Python may exit beside it.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <thread>
#include <type_traits>

namespace gsfdb::python {

/// A stretch of work that must not touch Python's objects.
class Unlocked {
 public:
  /// Calls `work(unlocked)` with the GIL released. Whatever it throws is passed on.
  template <class Work>
  static void run(const Work& work) {
    Unlocked unlocked;
    std::exception_ptr failure;
    try {
      work(unlocked);
    } catch (...) {
      failure = std::current_exception();
    }
    unlocked.take_gil();  // Outside the handler: a thread that is in one cannot catch its own end.
    if (failure) std::rethrow_exception(failure);
  }

  /// Runs Python's signal handlers once in a while, and throws what they raise. Call it often.
  void check_signals() {
    if (Clock::now() - checked_ < check_interval) return;
    take_gil();
    std::exception_ptr raised;
    if (sleeping_if_ended(&PyErr_CheckSignals) != 0)
      raised = std::make_exception_ptr(nanobind::python_error());
    thread_ = PyEval_SaveThread();
    if (raised) std::rethrow_exception(raised);
    checked_ = Clock::now();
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
    sleeping_if_ended([this] { PyEval_RestoreThread(thread_); });
  }

  PyThreadState* thread_ = PyEval_SaveThread();
  Clock::time_point checked_ = Clock::now();
};

}  // namespace gsfdb::python
