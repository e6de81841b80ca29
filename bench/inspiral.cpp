// The cost of an inspiral of some 50,000 radial cycles, and how well its phase has converged.
// Usage: inspiral [DATABASE]
#include <fmt/format.h>

#include <numbers>

#include <gsfdb/inspiral.hpp>

#include "bench/stopwatch.hpp"

namespace gsfdb::bench {
namespace {

void run(const Model& model) {
  fmt::print(
      "From (11, 0.18) at mu/M = 1e-5 to the domain's edge. The errors are those of the\n"
      "last point, against a tolerance 1000 times tighter.\n\n");
  fmt::print("{:<12}{:>10}{:>10}{:>12}{:>12}{:>12}\n", "model", "cycles", "seconds", "phi (rad)",
             "chi (rad)", "t (M)");
  for (const InspiralModel kind : {InspiralModel::osculating, InspiralModel::adiabatic}) {
    InspiralSettings settings{.start = {11, 0.18}, .mass_ratio = 1e-5, .model = kind};
    InspiralPoint last;
    const double seconds = seconds_for([&] { last = evolve(model, settings).last; });
    settings.tolerance /= 1000;
    const InspiralPoint converged = evolve(model, settings).last;
    fmt::print("{:<12}{:>10.0f}{:>10.3f}{:>12.1e}{:>12.1e}{:>12.1e}\n",
               kind == InspiralModel::osculating ? "osculating" : "adiabatic",
               last.chi / (2 * std::numbers::pi), seconds, last.phi - converged.phi,
               last.chi - converged.chi, last.t - converged.t);
  }
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status(
      [&] { gsfdb::bench::run(argc > 1 ? gsfdb::Model(argv[1]) : gsfdb::Model()); });
}
