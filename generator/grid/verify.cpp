#include "generator/grid/verify.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <mutex>
#include <random>
#include <stdexcept>

#include "generator/grid/plan.hpp"
#include "generator/threads.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "orbit/multipole_series.hpp"
#include "store/columns.hpp"

namespace gsfdb::grid {
namespace {

using store::ForceNode;
using store::Grid;
using store::Node;

double error_of_force(Orbit orbit, const Node& served, const Node& fresh) {
  return force_error(orbit, std::get<ForceNode>(served).harmonics,
                     std::get<ForceNode>(fresh).harmonics);
}

double error_of_fluxes(Orbit, const Node& served, const Node& fresh) {
  return flux_error(std::get<Fluxes>(served), std::get<Fluxes>(fresh));
}

double error_of_alpha(Orbit, const Node& served, const Node& fresh) {
  return std::abs(std::get<ForceNode>(served).alpha / std::get<ForceNode>(fresh).alpha - 1);
}

double error_of_redshift(Orbit, const Node& served, const Node& fresh) {
  return std::abs(std::get<ForceNode>(served).redshift / std::get<ForceNode>(fresh).redshift - 1);
}

double estimate_of_redshift(const Node& node) { return std::get<ForceNode>(node).redshift_error; }

double error_of_amplitudes(Orbit orbit, const Node& served, const Node& fresh) {
  return amplitude_error(orbit, std::get<Multipoles>(served), std::get<Multipoles>(fresh));
}

/// The dipole has none: it is part of the force that is served.
constexpr std::array all_measures{
    Measure{"force", Grid::force, 1, error_of_force, store::error_of, 1e-8},
    Measure{"flux", Grid::flux, 1, error_of_fluxes, store::error_of, 1e-12},
    Measure{"alpha", Grid::force, 1, error_of_alpha, nullptr, 1e-8},
    Measure{"redshift", Grid::force, 2, error_of_redshift, estimate_of_redshift, 1e-8},
    Measure{"amplitude", Grid::amplitude, 2, error_of_amplitudes, store::error_of,
            min_amplitude_tolerance},
    Measure{"spin_flux", Grid::spin_flux, 3, error_of_fluxes, store::error_of, 1e-8},
};

/// The measured quantities, as a database should serve them.
store::PerGrid<Node> solve_afresh(Orbit orbit, const Solvers& solvers,
                                  const CheckSettings& settings) {
  const auto is_measured = [&](Grid grid) {
    return std::ranges::count(settings.measures, grid, &Measure::grid) > 0;
  };
  // The force that is served is the hybrid one, which needs the fluxes.
  const bool has_force = is_measured(Grid::force);
  store::PerGrid<Node> fresh;
  for (const store::Quantity& quantity : store::quantities) {
    const Grid grid = quantity.grid;
    if (!is_measured(grid) && !(has_force && grid == Grid::flux)) continue;
    fresh[grid] = solvers[grid](orbit, settings.tolerances[grid]);
    store::require_storable(grid, fresh[grid]);
  }
  if (has_force) {
    impose_fluxes(orbit, std::get<Fluxes>(fresh[Grid::flux]),
                  std::get<ForceNode>(fresh[Grid::force]).harmonics);
  }
  return fresh;
}

Comparison compare_one(Orbit orbit, const std::function<Node(Grid, Orbit)>& serve,
                       const Solvers& solvers, const CheckSettings& settings) {
  Comparison comparison{orbit};
  store::PerGrid<Node> fresh;
  try {
    fresh = solve_afresh(orbit, solvers, settings);
  } catch (const std::exception& error) {
    comparison.failure =
        fmt::format("the fresh solve at p = {}, e = {} failed: {}", orbit.p, orbit.e, error.what());
    return comparison;
  }
  for (const Measure& measure : settings.measures) {
    const Node served = serve(measure.grid, orbit);
    const Node& solved = fresh[measure.grid];
    Discrepancy& found = comparison.found.emplace_back();
    found.error = measure.error(orbit, served, solved);
    if (measure.estimate == nullptr) continue;
    found.estimate = measure.estimate(served);
    found.solver = measure.estimate(solved);
  }
  return comparison;
}

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

CheckSettings default_check(const store::Settings& built) {
  CheckSettings settings;
  settings.amplitude_l_max = built.amplitude_l_max;
  for (const Measure& measure : all_measures) {
    if (!built.holds(measure.grid)) continue;
    if (measure.error == error_of_redshift && !built.has_redshift) continue;
    settings.measures.push_back(measure);
    const double tolerance = built.tolerance(measure.grid);
    settings.tolerances[measure.grid] =
        as_typed(std::clamp(measure.tolerance_floor, tolerance / 10, tolerance));
  }
  return settings;
}

void keep_only(std::vector<Measure>& measures, const std::vector<std::string>& names) {
  std::vector<std::string> known;
  known.reserve(measures.size());
  for (const Measure& measure : measures) known.emplace_back(measure.name);
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) > 0) continue;
    throw std::invalid_argument(fmt::format("'{}' is not among the quantities of this database: {}",
                                            name, fmt::join(known, ", ")));
  }
  std::erase_if(measures, [&](const Measure& measure) {
    return std::ranges::count(names, measure.name) == 0;
  });
}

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
                                const std::function<Node(Grid, Orbit)>& serve,
                                const Solvers& solvers, const CheckSettings& settings,
                                const std::function<void(const Comparison&)>& report) {
  std::vector<Comparison> comparisons(orbits.size());
  std::vector<bool> ready(orbits.size());
  std::size_t reported = 0;
  std::mutex mutex;
  std::atomic<std::size_t> next = 0;
  generator::run_on_threads(settings.threads, [&] {
    try {
      for (std::size_t i = next++; i < orbits.size(); i = next++) {
        comparisons[i] = compare_one(orbits[i], serve, solvers, settings);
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
  for (std::size_t k = 0; k < settings.measures.size(); ++k) {
    const Measure& measure = settings.measures[k];
    for (const bool near : {false, true}) {
      std::vector<double> errors;
      double worst = 0;
      for (const Comparison& comparison : comparisons) {
        if (comparison.found.empty()) continue;
        if ((gap(comparison.orbit) < near_separatrix_gap) != near) continue;
        worst = worst_of(worst, errors.emplace_back(comparison.found[k].error));
      }
      if (errors.empty()) continue;
      summary.push_back({.quantity = measure.name,
                         .region = fmt::format("gap {} {}", near ? "<" : ">=", near_separatrix_gap),
                         .orbits = std::ssize(errors),
                         .worst = worst,
                         .median = std::isnan(worst) ? worst : median_of(errors),
                         .tolerance = settings.tolerances[measure.grid],
                         .seed = seed});
    }
  }
  return summary;
}

}  // namespace gsfdb::grid
