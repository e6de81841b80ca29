// The averaged model against the osculating one, over the whole domain and up to mu/M = 0.01.
// It prints the rows of docs/figures/averaging.csv, and takes a minute for every 100 starts.
// Usage: averaging [STARTS [SEED]]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <numbers>
#include <random>
#include <string>

#include <gsfdb/inspiral.hpp>

#include "bench/stopwatch.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::bench {
namespace {

/// The time at which the run meets an edge, or has made this many turns.
double time_covered(const Model& model, InspiralSettings settings, double turns) {
  settings.row_elements = InspiralElements::mean;
  Trajectory mean(model, settings);
  const auto excess = [&](double share) {
    InspiralPoint x{.t = share * mean.last().t};
    mean.fill({&x, 1});
    return std::abs(x.phi) / (2 * std::numbers::pi * turns) - 1;
  };
  return mean.last().t * (excess(1) < 0 ? 1 : bracketed_root(excess, 0, 1));
}

void compare(const Model& model, InspiralSettings settings, double turns) {
  const double duration = time_covered(model, settings, turns);
  settings.duration.reset();
  // The error peaks at periapsis, which few rows hit. Half of them crowd to the ends.
  for (int k = 1; k <= 600; ++k) {
    const double near = std::pow(1e-5, k / 600.0);
    for (const double share : {near, 1 - near, (k - 0.5) / 600, (k - 0.9) / 600}) {
      settings.times.push_back(duration * share);
    }
  }
  const Inspiral averaged = evolve(model, settings);
  settings.model = InspiralModel::osculating;
  Trajectory osculating(model, settings);
  std::vector<InspiralPoint> fast = averaged.points;
  // The osculating elements may meet an edge first.
  std::erase_if(fast, [&](const InspiralPoint& x) { return !osculating.covers(x.t); });
  if (fast.empty() || duration == 0) return;
  std::vector<InspiralPoint> full = fast;
  osculating.fill(full);

  double warned_at = std::numeric_limits<double>::infinity();
  for (const InspiralWarning& warning : averaged.warnings) {
    if (warning.kind == InspiralWarning::Kind::averaging && osculating.covers(warning.t)) {
      warned_at = std::abs(warning.t);
    }
  }
  double error = 0;
  double silent_error = 0;
  for (std::size_t k = 0; k < fast.size(); ++k) {
    const double miss = std::abs(fast[k].phi - full[k].phi);
    error = worst_of(error, miss);
    if (std::abs(fast[k].t) < warned_at) silent_error = worst_of(silent_error, miss);
  }
  fmt::print("{:.4f},{:.4g},{:.3f},{:.3g},{:.3g},{},{:.2e},{:.2e}\n", settings.start.p,
             settings.start.e, settings.chi, settings.mass_ratio, duration,
             std::isfinite(warned_at) ? 1 : 0, error, silent_error);
  std::fflush(stdout);
}

void run(int starts, int seed) {
  const Model model;
  const Domain domain = model.domain();
  std::mt19937 generator(seed);
  // Unlike the standard's distributions, this is the same in every library.
  const auto uniform = [&] { return static_cast<double>(generator()) * 0x1p-32; };
  const auto between = [&](double a, double b) { return a * std::pow(b / a, uniform()); };
  fmt::print("p,e,chi,mass_ratio,duration,warned,phi_error,error_before_warning\n");
  for (int k = 0; k < starts; ++k) {
    // A seventh of the starts are circular, and the rest crowd towards high e.
    const int crowding = 1 + k % 7 / 2;
    const double e = k % 7 == 0 ? 0 : domain.e_max * std::pow(uniform(), 1.0 / crowding);
    const double p = 6 + 2 * e + between(k % 2 == 0 ? 0.05 : 2, domain.p_max - 6 - 2 * e);
    const double mass_ratio = between(k % 5 < 3 ? 1e-5 : 1e-3, 1e-2);
    const double chi = 6.283 * uniform();
    const double direction = k % 3 == 2 ? -1 : 1;
    compare(model,
            {.start = {p, e},
             .mass_ratio = mass_ratio,
             .chi = chi,
             .model = InspiralModel::averaged,
             .duration = direction * std::numeric_limits<double>::infinity()},
            k % 41 == 0 ? 3e5 : 1.5e4);
  }
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status([&] {
    gsfdb::bench::run(argc > 1 ? std::stoi(argv[1]) : 300, argc > 2 ? std::stoi(argv[2]) : 1);
  });
}
