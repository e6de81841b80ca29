// What the benchmarks share. They count the thread's CPU time, which other programs disturb least.
#pragma once

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <exception>
#include <limits>

namespace gsfdb::bench {

inline double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The seconds that the fastest of `repeats` calls took.
template <class Work>
double best_seconds(int repeats, const Work& work) {
  double best = std::numeric_limits<double>::infinity();
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const double start = thread_seconds();
    work();
    best = std::min(best, thread_seconds() - start);
  }
  return best;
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
