// Inspirals and their starts, for C and Fortran.
#include "bindings/c/inspiral.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <string>

#include <gsfdb/averaging.hpp>
#include <gsfdb/find_orbit.hpp>
#include <gsfdb/inspiral.hpp>

struct gsfdb_inspiral : gsfdb::Trajectory {
  using Trajectory::Trajectory;
};

namespace {

using namespace gsfdb;
using namespace gsfdb::c_interface;

constexpr double to_the_edge = std::numeric_limits<double>::infinity();

/// Each C constant has the value of its C++ twin.
template <class Choice>
Choice choice(const char* name, int value, Choice last) {
  if (0 <= value && value <= static_cast<int>(last)) return static_cast<Choice>(value);
  throw std::invalid_argument(name + (" = " + std::to_string(value)) +
                              " is none of the constants in gsfdb.h");
}

gsfdb_settings to_c(const InspiralSettings& s) {
  return {.p = s.start.p,
          .e = s.start.e,
          .mass_ratio = s.mass_ratio,
          .chi = s.chi,
          .phi = s.phi,
          .duration = s.duration.value_or(to_the_edge),
          .step = s.step.value_or(0),
          .primary_mass = s.primary_mass.value_or(0),
          .tolerance = s.tolerance,
          .max_cycles = s.max_cycles,
          .model = static_cast<int>(s.model),
          .elements = static_cast<int>(s.elements),
          .time_unit = static_cast<int>(s.time_unit),
          .distant_time = s.distant_time ? 1 : 0,
          .samples = s.samples};
}

InspiralPoint point_from_c(const gsfdb_point* point) {
  return std::bit_cast<InspiralPoint>(required(point, "the point"));
}

}  // namespace

namespace gsfdb::c_interface {

InspiralSettings from_c(const gsfdb_settings* settings) {
  const gsfdb_settings& c = required(settings, "the settings");
  return {.start = {c.p, c.e},
          .mass_ratio = c.mass_ratio,
          .chi = c.chi,
          .model = choice("model", c.model, InspiralModel::averaged),
          .duration = unless(to_the_edge, c.duration),
          .samples = c.samples,
          .distant_time = c.distant_time != 0,
          .tolerance = c.tolerance,
          .max_cycles = c.max_cycles,
          .phi = c.phi,
          .elements = choice("elements", c.elements, InspiralElements::mean),
          .step = unless(0, c.step),
          .time_unit = choice("time_unit", c.time_unit, TimeUnit::years),
          .primary_mass = unless(0, c.primary_mass)};
}

InspiralSettings from_c(const gsfdb_settings* settings, const double* times, int64_t count) {
  if (count < 1) {
    throw std::invalid_argument("count = " + std::to_string(count) + " times is less than one");
  }
  InspiralSettings listed = from_c(settings);
  const double* first = &required(times, "the array of times");
  listed.times.assign(first, first + count);
  return listed;
}

void copy_warning(const std::vector<InspiralWarning>& warnings, int number,
                  gsfdb_warning* warning) {
  if (number < 0 || number >= std::ssize(warnings)) {
    throw std::invalid_argument("there is no warning number " + std::to_string(number) + " among " +
                                std::to_string(warnings.size()) + ", counted from 0");
  }
  const InspiralWarning& given = warnings[number];
  required(warning, "the result") = {static_cast<int>(given.kind), given.t, {}};
  std::snprintf(warning->text.message, sizeof warning->text.message, "%s", given.message.c_str());
}

}  // namespace gsfdb::c_interface

int gsfdb_get_precession(const gsfdb_model* model, double p, double* rho, gsfdb_error* error) {
  return answer(model, rho, error, [&] { return periapsis_advance(*model, p); });
}

int gsfdb_orbit_with_constants(double energy, double angular_momentum, gsfdb_orbit* orbit,
                               gsfdb_error* error) {
  return guarded(error, [&] {
    required(orbit, "the result") =
        std::bit_cast<gsfdb_orbit>(orbit_with_constants(energy, angular_momentum));
  });
}

int gsfdb_orbits_with_frequencies(double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                  int* count, gsfdb_error* error) {
  return guarded(error, [&] {
    required(orbits, "the array");
    const std::vector<Orbit> found = orbits_with_frequencies(omega_r, omega_phi);
    required(count, "the count") = static_cast<int>(found.size());
    std::ranges::transform(found, orbits, [](Orbit o) { return std::bit_cast<gsfdb_orbit>(o); });
  });
}

int gsfdb_default_settings(gsfdb_settings* settings, gsfdb_error* error) {
  return guarded(error, [&] { required(settings, "the settings") = to_c({}); });
}

int gsfdb_binary_settings(double primary_mass, double secondary_mass, int time_unit,
                          gsfdb_settings* settings, gsfdb_error* error) {
  return guarded(error, [&] {
    required(settings, "the settings") = to_c(binary_settings(
        primary_mass, secondary_mass, choice("time_unit", time_unit, TimeUnit::years)));
  });
}

int gsfdb_get_p_ending_at_edge(const gsfdb_model* model, const gsfdb_settings* settings, double* p,
                               gsfdb_error* error) {
  return answer(model, p, error, [&] { return p_ending_at_edge(*model, from_c(settings)); });
}

int gsfdb_evolve(const gsfdb_model* model, const gsfdb_settings* settings,
                 gsfdb_inspiral** inspiral, gsfdb_error* error) {
  return guarded(error, [&] {
    required(inspiral, "the place for the inspiral") = nullptr;
    *inspiral = new gsfdb_inspiral(required(model, "the model"), from_c(settings));
  });
}

int gsfdb_evolve_to_times(const gsfdb_model* model, const gsfdb_settings* settings,
                          const double* times, int64_t count, gsfdb_inspiral** inspiral,
                          gsfdb_error* error) {
  return guarded(error, [&] {
    required(inspiral, "the place for the inspiral") = nullptr;
    *inspiral = new gsfdb_inspiral(required(model, "the model"), from_c(settings, times, count));
  });
}

void gsfdb_free_inspiral(gsfdb_inspiral* inspiral) { delete inspiral; }

int gsfdb_get_summary(const gsfdb_inspiral* inspiral, gsfdb_summary* summary, gsfdb_error* error) {
  return guarded(error, [&] {
    required(summary, "the result") = summary_of(required(inspiral, "the inspiral"));
  });
}

int gsfdb_get_points(gsfdb_inspiral* inspiral, int64_t first, int64_t count, gsfdb_point* points,
                     gsfdb_error* error) {
  return guarded(error, [&] {
    copy_points<InspiralPoint>(required(inspiral, "the inspiral"), "inspiral", first, count, points,
                               512);
  });
}

int gsfdb_get_warning(const gsfdb_inspiral* inspiral, int number, gsfdb_warning* warning,
                      gsfdb_error* error) {
  return guarded(
      error, [&] { copy_warning(required(inspiral, "the inspiral").warnings(), number, warning); });
}

int gsfdb_get_mean_rates(const gsfdb_model* model, double p, double e, double mass_ratio,
                         int distant_time, gsfdb_mean_rates* rates, gsfdb_error* error) {
  return answer(model, rates, error, [&] {
    return mean_rates(*model, {p, e}, mass_ratio, distant_time != 0);
  });
}

int gsfdb_get_mean_elements(const gsfdb_model* model, const gsfdb_point* osculating,
                            double mass_ratio, gsfdb_point* mean, gsfdb_error* error) {
  return answer(model, mean, error,
                [&] { return mean_elements(*model, point_from_c(osculating), mass_ratio); });
}

int gsfdb_get_osculating_elements(const gsfdb_model* model, const gsfdb_point* mean,
                                  double mass_ratio, gsfdb_point* osculating, gsfdb_error* error) {
  return answer(model, osculating, error,
                [&] { return osculating_elements(*model, point_from_c(mean), mass_ratio); });
}
