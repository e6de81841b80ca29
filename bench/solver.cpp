// The cost of one orbit: the two methods on one thread, and the gain from a second thread.
#include <fmt/format.h>

#include <chrono>

#include "bench/stopwatch.hpp"
#include "generator/solve.hpp"
#include "orbit/force_series.hpp"

namespace gsfdb::bench {
namespace {

struct Timed {
  generator::ForceSolution solution;
  double seconds = 0;
};

/// Wall time, since CPU time would hide the gain from threads. Run it on an idle machine.
Timed timed_solve(Orbit orbit, const generator::ForceSettings& settings) {
  const auto start = std::chrono::steady_clock::now();
  Timed result{generator::solve_force(orbit, settings)};
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

void compare_methods() {
  const Orbit orbit{.p = 7, .e = 0.2};
  const Timed windowed = timed_solve(orbit, {.tolerance = 1e-5});
  const Timed classic =
      timed_solve(orbit, {.tolerance = 1e-5, .method = generator::Method::classic});
  fmt::print(
      "(7, 0.2) to 1e-5: windowed {:.2f} s, classic {:.2f} s, ratio {:.0f}; they differ by "
      "{:.1e}\n",
      windowed.seconds, classic.seconds, classic.seconds / windowed.seconds,
      force_error(orbit, classic.solution.harmonics, windowed.solution.harmonics));
}

void compare_threads() {
  for (const Orbit orbit : {Orbit{7, 0.2}, {10, 0.5}, {20, 0.8}}) {
    const Timed one = timed_solve(orbit, {.threads = 1});
    const Timed two = timed_solve(orbit, {.threads = 2});
    fmt::print(
        "({}, {}) to 1e-6: {:.2f} s on one thread, {:.2f} times as fast on two; they differ by "
        "{}\n",
        orbit.p, orbit.e, one.seconds, one.seconds / two.seconds,
        force_error(orbit, two.solution.harmonics, one.solution.harmonics));
  }
}

}  // namespace
}  // namespace gsfdb::bench

int main() {
  return gsfdb::bench::exit_status([] {
    gsfdb::bench::compare_threads();
    gsfdb::bench::compare_methods();
  });
}
