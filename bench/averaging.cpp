// The averaged model against the osculating one, over seeded starts and three mass ratios.
// It prints docs/figures/averaging.csv, and takes a few minutes.
// Usage: averaging [STARTS]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <random>
#include <string>

#include <gsfdb/inspiral.hpp>

#include "bench/stopwatch.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::bench {
namespace {

// The region of the comparison. Starts have e up to 0.75, and a backward run may go a little on.
constexpr double least_gap = 0.1;
constexpr double greatest_p = 13;
constexpr double greatest_e = 0.79;

/// The times of 1000 rows within the region: half of them even, and half crowded to its end.
std::vector<double> times_in_region(const Model& model, InspiralSettings settings, bool forwards) {
  settings.model = InspiralModel::averaged;
  settings.elements = InspiralElements::mean;
  settings.duration = (forwards ? 1 : -1) * std::numeric_limits<double>::infinity();
  Trajectory mean(model, settings);
  double inside = 0;
  double outside = mean.last().t;
  for (int halving = 0; halving < 60; ++halving) {
    InspiralPoint x{.t = (inside + outside) / 2};
    mean.fill({&x, 1});
    (gap({x.p, x.e}) > least_gap && x.p < greatest_p && x.e < greatest_e ? inside : outside) = x.t;
  }
  std::vector<double> times;
  for (int k = 1; k <= 500; ++k) {
    times.push_back(inside * k / 500);
    times.push_back(inside * (1 - std::pow(1e-5, k / 500.0)));
  }
  return times;
}

void compare(const Model& model, InspiralSettings settings, bool forwards) {
  settings.times = times_in_region(model, settings, forwards);
  const Inspiral osculating = evolve(model, settings);
  settings.times.clear();
  for (const InspiralPoint& point : osculating.points) settings.times.push_back(point.t);
  settings.model = InspiralModel::averaged;
  const Inspiral averaged = settings.times.empty() ? Inspiral{} : evolve(model, settings);
  // At a large mass ratio, one model or the other may meet the edge at once.
  const bool comparable =
      !settings.times.empty() && averaged.points.size() == settings.times.size();
  double phi = comparable ? 0 : std::numeric_limits<double>::quiet_NaN();
  double radius = phi;
  for (std::size_t k = 0; k < averaged.points.size(); ++k) {
    const InspiralPoint& a = averaged.points[k];
    const InspiralPoint& b = osculating.points[k];
    phi = worst_of(phi, std::abs(a.phi - b.phi));
    radius = worst_of(
        radius,
        std::abs(a.p * (1 + b.e * std::cos(b.chi)) / (b.p * (1 + a.e * std::cos(a.chi))) - 1));
  }
  fmt::print("{:.4f},{:.4g},{:.3f},{},{},{},{:.2e},{:.2e}\n", settings.start.p, settings.start.e,
             settings.chi, settings.mass_ratio, forwards ? 1 : 0, averaged.warnings.empty() ? 0 : 1,
             phi, radius);
  std::fflush(stdout);
}

void run(int starts) {
  const Model model;
  std::mt19937 generator(2027);
  // Unlike the standard's distributions, this is the same in every library.
  const auto uniform = [&] { return static_cast<double>(generator()) * 0x1p-32; };
  fmt::print("p,e,chi,mass_ratio,forwards,warned,phi_error,radius_error\n");
  for (int k = 0; k < starts; ++k) {
    const double share = uniform();
    const double height = uniform();
    const double chi = 6.283 * uniform();
    const bool forwards = k % 2 == 0;
    for (const double mass_ratio : {1e-3, 1e-4, 1e-5}) {
      // Of every six pairs of starts, one is circular, one nearly so, and one as eccentric as any.
      const int kind = k / 2 % 6;
      const double e = kind == 0   ? 0
                       : kind == 1 ? 30 * share * mass_ratio
                       : kind == 2 ? 0.75
                                   : 0.75 * share;
      const double widest = greatest_p - 6 - 2 * e;
      // Backward runs are hardest from near the separatrix, so they crowd there.
      const double start_gap =
          least_gap * std::pow(widest / least_gap, forwards ? height : height * height * height);
      compare(model, {.start = {6 + 2 * e + start_gap, e}, .mass_ratio = mass_ratio, .chi = chi},
              forwards);
    }
  }
  // The hardest runs that are known.
  for (const double mass_ratio : {1e-3, 1e-4, 1e-5}) {
    for (const double chi : {0.0, 1.0, 3.0, 4.5}) {
      compare(model, {.start = {7.8, 0.75}, .mass_ratio = mass_ratio, .chi = chi}, true);
      for (const double e : {0.2, 0.3, 0.4, 0.5}) {
        const Orbit start{6 + 2 * e + least_gap + 1e-9, e};
        compare(model, {.start = start, .mass_ratio = mass_ratio, .chi = chi}, false);
      }
    }
  }
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status([&] { gsfdb::bench::run(argc > 1 ? std::stoi(argv[1]) : 72); });
}
