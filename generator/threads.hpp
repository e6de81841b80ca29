// Threads from the standard library alone, since not every compiler comes with OpenMP.
#pragma once

#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace gsfdb::generator {

/// Calls `work()` once on each of `threads` threads, the caller's among them, and waits for all.
/// The calls must take their tasks from a common pool: if the system refuses a thread, the others
/// do its share. The first exception is thrown again here.
template <class Work>
void run_on_threads(int threads, const Work& work) {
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
  std::vector<std::thread> others;
  try {
    for (int started = 1; started < threads; ++started) others.emplace_back(guarded);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): go on with fewer.
  }
  guarded();
  for (std::thread& other : others) other.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gsfdb::generator
