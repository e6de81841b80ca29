#include "generator/grid/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <random>
#include <stdexcept>

#include "generator/threads.hpp"
#include "orbit/force_series.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {
namespace {

Served solve_afresh(Orbit orbit, const Solvers& solvers, const CheckSettings& settings) {
  try {
    Served fresh{solvers.force(orbit, settings.force_tolerance),
                 solvers.fluxes(orbit, settings.flux_tolerance)};
    store::require_storable(fresh.force);
    store::require_storable(fresh.fluxes);
    impose_fluxes(orbit, fresh.fluxes, fresh.force.harmonics);
    return fresh;
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("the fresh solve at p = {}, e = {} failed: {}", orbit.p,
                                         orbit.e, error.what()));
  }
}

Comparison compare_one(Orbit orbit, const Served& served, const Served& fresh) {
  return {
      .orbit = orbit,
      .force = {force_error(orbit, served.force.harmonics, fresh.force.harmonics),
                served.force.error, fresh.force.error},
      .flux = {flux_error(served.fluxes, fresh.fluxes), served.fluxes.error, fresh.fluxes.error},
      .alpha_error = std::abs(served.force.alpha / fresh.force.alpha - 1)};
}

}  // namespace

std::vector<Orbit> check_orbits(const store::Chart& chart, int count, std::uint64_t seed) {
  if (count < 0 || count > max_check_orbits) {
    throw std::domain_error(fmt::format("{} points is outside [0, {}]", count, max_check_orbits));
  }
  std::vector<Orbit> orbits = {{6 + 2 * chart.e_max + chart.gap_min, chart.e_max},
                               {chart.p_max, 0},
                               {chart.p_max, chart.e_max},
                               {6 + chart.gap_min, 0}};
  orbits.resize(std::min<std::size_t>(orbits.size(), count / 2));

  // The standard fixes the engine's output, but not that of its distributions.
  std::mt19937_64 engine(seed);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(engine() >> 11), -53); };
  while (std::ssize(orbits) < count) {
    const double e = chart.e_max * uniform();
    const double gap_max = chart.p_max - 6 - 2 * e;
    const double gap = chart.gap_min * std::pow(gap_max / chart.gap_min, uniform());
    orbits.push_back({.p = std::min(6 + 2 * e + gap, chart.p_max), .e = e});
  }
  return orbits;
}

std::vector<Comparison> compare(const std::vector<Orbit>& orbits,
                                const std::function<Served(Orbit)>& serve, const Solvers& solvers,
                                const CheckSettings& settings,
                                const std::function<void(const Comparison&)>& report) {
  std::vector<Comparison> comparisons(orbits.size());
  std::vector<bool> ready(orbits.size());
  std::size_t reported = 0;
  std::mutex mutex;
  std::atomic<std::size_t> next = 0;
  generator::run_on_threads(settings.threads, [&] {
    try {
      for (std::size_t i = next++; i < orbits.size(); i = next++) {
        const Served served = serve(orbits[i]);
        comparisons[i] = compare_one(orbits[i], served, solve_afresh(orbits[i], solvers, settings));
        const std::scoped_lock guard(mutex);
        ready[i] = true;
        while (reported < orbits.size() && ready[reported]) report(comparisons[reported++]);
      }
    } catch (...) {
      next = orbits.size();  // The other threads take no further orbit.
      throw;
    }
  });
  return comparisons;
}

std::vector<store::Accuracy> summarize(const std::vector<Comparison>& comparisons,
                                       const CheckSettings& settings, std::int64_t seed) {
  std::vector<store::Accuracy> summary;
  const auto add = [&](const char* quantity, double tolerance, const auto& error_of) {
    for (const bool near : {false, true}) {
      std::vector<double> errors;
      for (const Comparison& comparison : comparisons) {
        if ((gap(comparison.orbit) < near_separatrix_gap) != near) continue;
        errors.push_back(error_of(comparison));
      }
      if (errors.empty()) continue;
      std::sort(errors.begin(), errors.end());
      const std::size_t count = errors.size();
      summary.push_back({.quantity = quantity,
                         .region = fmt::format("gap {} {}", near ? "<" : ">=", near_separatrix_gap),
                         .orbits = static_cast<std::int64_t>(count),
                         .worst = errors.back(),
                         .median = (errors[(count - 1) / 2] + errors[count / 2]) / 2,
                         .tolerance = tolerance,
                         .seed = seed});
    }
  };
  add("force", settings.force_tolerance, [](const Comparison& c) { return c.force.error; });
  add("flux", settings.flux_tolerance, [](const Comparison& c) { return c.flux.error; });
  add("alpha", settings.force_tolerance, [](const Comparison& c) { return c.alpha_error; });
  return summary;
}

}  // namespace gsfdb::grid
