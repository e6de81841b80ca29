// The cost and the error of one orbit by both methods, and the gain from a second thread.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <initializer_list>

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

/// The least time of a few solves on one thread, and their error against one 30 times as fine.
void measure(Orbit orbit, double tolerance, std::initializer_list<generator::Method> methods) {
  const auto truth = generator::solve_force(orbit, {.tolerance = tolerance / 30, .threads = 2});
  for (const generator::Method method : methods) {
    const generator::ForceSettings settings{.tolerance = tolerance, .method = method, .threads = 1};
    Timed best = timed_solve(orbit, settings);
    const int repeats = best.seconds < 2 ? 9 : 2;
    for (int k = 0; k < repeats; ++k) {
      best.seconds = std::min(best.seconds, timed_solve(orbit, settings).seconds);
    }
    fmt::print("{:<10}{:>5}{:>5}{:>11.0e}{:>10.1e}{:>9.2f}\n",
               method == generator::Method::classic ? "classic" : "windowed", orbit.p, orbit.e,
               tolerance, force_error(orbit, best.solution.harmonics, truth.harmonics),
               best.seconds);
  }
}

void measure_solves() {
  using enum generator::Method;
  fmt::print("{:<10}{:>5}{:>5}{:>11}{:>10}{:>9}\n", "method", "p", "e", "tolerance", "error",
             "seconds");
  measure({10, 0}, 1e-6, {windowed});
  measure({7, 0.2}, 1e-6, {windowed});
  measure({10, 0.5}, 1e-6, {windowed});
  measure({10, 0.5}, 1e-8, {windowed});
  measure({7.7, 0.8}, 1e-6, {windowed});
  measure({10, 0.9}, 3e-6, {windowed});
  measure({10, 0.1}, 1e-5, {windowed, classic});
  measure({10, 0.5}, 1e-5, {windowed, classic});
  measure({10, 0.7}, 1e-3, {windowed, classic});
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
    gsfdb::bench::measure_solves();
  });
}
