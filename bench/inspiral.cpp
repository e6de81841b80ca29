// What the models of an inspiral cost, and how well their phases have converged.
// Usage: inspiral [DATABASE]
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numbers>
#include <vector>

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral_models.hpp>

#include "bench/stopwatch.hpp"

namespace gsfdb::bench {
namespace {

template <class Work>
double best_seconds(int rounds, const Work& work) {
  double best = std::numeric_limits<double>::infinity();
  for (int round = 0; round < rounds; ++round) best = std::min(best, seconds_for(work));
  return best;
}

void whole_run(const Model& model, InspiralSettings settings) {
  InspiralPoint last;
  const double seconds = best_seconds(settings.model == InspiralModel::osculating ? 1 : 200,
                                      [&] { last = evolve(model, settings).last; });
  settings.tolerance /= 100;
  const InspiralPoint converged = evolve(model, settings).last;
  fmt::print("{:<15}{:>5}{:>6}{:>8.0e}{:>10.0f}{:>10.2f}{:>11.1e}{:>11.1e}\n",
             model_info(settings.model).name, settings.start.p, settings.start.e,
             settings.mass_ratio, last.chi / (2 * std::numbers::pi), 1e3 * seconds,
             last.phi - converged.phi, last.chi - converged.chi);
}

/// A year at steps of 10 s, read as the command reads it.
void rows(const Model& model, InspiralModel kind, double e) {
  InspiralSettings settings = binary_settings(1e6, 10, TimeUnit::seconds);
  settings.start = {10 + e, e};
  settings.model = kind;
  settings.duration = year_seconds;
  settings.step = 10;
  Trajectory trajectory(model, settings);
  std::vector<InspiralPoint> points(1024);
  const std::size_t batches = trajectory.size() / points.size();
  const double seconds = best_seconds(3, [&] {
    for (std::size_t k = 0; k < batches; ++k) trajectory.read(k * points.size(), points);
  });
  fmt::print("{:<15}{:>5}{:>6}{:>10}{:>10.0f}\n", model_info(kind).name, settings.start.p, e,
             trajectory.size(), 1e9 * seconds / static_cast<double>(batches * points.size()));
}

/// The post-adiabatic model's time over the adiabatic one's, in turns.
void beside_adiabatic(const Model& model, InspiralSettings settings, const char* label) {
  InspiralSettings adiabatic = settings;
  adiabatic.model = InspiralModel::adiabatic;
  adiabatic.secondary_spin = 0;
  settings.model = InspiralModel::post_adiabatic;
  double leading = std::numeric_limits<double>::infinity();
  double whole = leading;
  for (int round = 0; round < 300; ++round) {
    leading = std::min(leading, seconds_for([&] { evolve(model, adiabatic); }));
    whole = std::min(whole, seconds_for([&] { evolve(model, settings); }));
  }
  fmt::print("{:<36}{:>8.3f} ms{:>8.2f} times the adiabatic\n", label, 1e3 * whole,
             whole / leading);
}

void run(const Model& model) {
  using enum InspiralModel;
  const auto rates = [&](int k) { mean_rates(model, {11 - 1e-3 * k, 0.18}, 1e-5); };
  // The database's own tables are not counted.
  model.force({10, 0}, 0);
  model.redshift({10, 0});
  model.fluxes({10, 0});
  const double averaged_tables = seconds_for([&] { rates(0); });
  const double post_adiabatic_tables = seconds_for([&] {
    mean_rates(model, {10, 0}, {.mass_ratio = 1e-5, .model = post_adiabatic});
  });
  fmt::print(
      "On first use, the averaged model's tables take {:.3f} s, and the post-adiabatic one's "
      "{:.2f} of that.\n",
      averaged_tables, post_adiabatic_tables / averaged_tables);
  InspiralSettings usual{.start = {11, 0.18}, .mass_ratio = 1e-5};
  beside_adiabatic(model, usual, "post-adiabatic");
  usual.elements = InspiralElements::mean;
  beside_adiabatic(model, usual, "with mean elements");
  if (model.has_spin_fluxes()) {
    usual.secondary_spin = 0.7;
    beside_adiabatic(model, usual, "with mean elements and a spin");
  }
  fmt::print("mean_rates takes {:.0f} ns.\n\n", 1e6 * best_seconds(100, [&] {
                                                  for (int k = 0; k < 1000; ++k) rates(k);
                                                }));

  fmt::print(
      "To the domain's edge, with 101 rows. The errors are those of the last point, against\n"
      "a tolerance 100 times tighter.\n");
  fmt::print("{:<15}{:>5}{:>6}{:>8}{:>10}{:>10}{:>11}{:>11}\n", "model", "p", "e", "mu/M", "cycles",
             "ms", "phi (rad)", "chi (rad)");
  for (const InspiralModel kind : {osculating, adiabatic, averaged, post_adiabatic}) {
    whole_run(model, {.start = {11, 0.18}, .mass_ratio = 1e-5, .model = kind});
  }
  for (const double mass_ratio : {1e-3, 1e-7}) {
    whole_run(model, {.start = {11, 0.18}, .mass_ratio = mass_ratio, .model = averaged});
  }
  whole_run(model, {.start = {12, 0.7}, .mass_ratio = 1e-5, .model = averaged});

  fmt::print("\nA year at steps of 10 s, for 1e6 and 10 solar masses.\n");
  fmt::print("{:<15}{:>5}{:>6}{:>10}{:>10}\n", "model", "p", "e", "rows", "ns a row");
  for (const InspiralModel kind : {adiabatic, averaged}) {
    for (const double e : {0.1, 0.4, 0.7}) rows(model, kind, e);
  }
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status(
      [&] { gsfdb::bench::run(argc > 1 ? gsfdb::Model(argv[1]) : gsfdb::Model()); });
}
