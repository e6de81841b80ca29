// What the benchmarks share. They count the thread's CPU time, which other programs disturb least.
#pragma once

#include <cstdio>
#include <ctime>
#include <exception>

namespace gsfdb::bench {

inline double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Work>
double seconds_for(const Work& work) {
  const double start = thread_seconds();
  work();
  return thread_seconds() - start;
}

/// Runs a benchmark for `main`, with a failure as a message.
template <class Work>
int exit_status(const Work& work) noexcept {
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace gsfdb::bench
