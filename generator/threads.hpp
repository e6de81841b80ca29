// Threads without OpenMP, which not every compiler comes with.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <system_error>
#include <utility>

namespace gsfdb::generator {

/// A thread that is joined when it goes out of scope. std::thread cannot choose its stack, and
/// gets 512 kB on macOS and 128 kB with musl.
class Thread {
 public:
  /// What Linux gives by default, and so what the solvers are tested with. Only the pages that
  /// are touched take memory.
  static constexpr std::size_t stack_bytes = std::size_t{8} << 20;

  /// Throws std::system_error if the system refuses. `work` must not throw.
  explicit Thread(std::function<void()> work) : work_(std::move(work)) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error == 0) {
      error = pthread_attr_setstacksize(&attributes, stack_bytes);
      if (error == 0) error = pthread_create(&handle_, &attributes, run, this);
      pthread_attr_destroy(&attributes);
    }
    if (error != 0) throw std::system_error(error, std::generic_category(), "no new thread");
  }
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread() { pthread_join(handle_, nullptr); }

 private:
  static void* run(void* self) {
    static_cast<Thread*>(self)->work_();
    return nullptr;
  }

  std::function<void()> work_;
  pthread_t handle_{};
};

/// Calls `work()` once on each of `threads` threads, the caller's among them, and waits for all.
/// The calls must take their tasks from a common pool: if the system refuses a thread, the others
/// do its share. The first exception is thrown again here.
inline void run_on_threads(int threads, const std::function<void()>& work) {
  std::mutex mutex;
  std::exception_ptr failure;
  const auto guarded = [&] {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  std::list<Thread> others;
  try {
    for (int started = 1; started < threads; ++started) others.emplace_back(guarded);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): go on with fewer.
  }
  guarded();
  others.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gsfdb::generator
