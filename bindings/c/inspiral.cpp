// Inspirals, their starts and their mean equations, for C and Fortran.
#include <algorithm>
#include <bit>
#include <cstdio>
#include <stdexcept>
#include <string>

#include <gsfdb/averaging.hpp>
#include <gsfdb/find_orbit.hpp>
#include <gsfdb/inspiral.hpp>
#include <gsfdb/post_adiabatic.hpp>

#include "bindings/c/options.hpp"
#include "bindings/c/runs.hpp"

struct gsfdb_inspiral : gsfdb::Trajectory {
  using Trajectory::Trajectory;
};

namespace {

using namespace gsfdb;
using namespace gsfdb::c_interface;

InspiralPoint point_from_c(const gsfdb_point* point) {
  return std::bit_cast<InspiralPoint>(required(point, "the point"));
}

void copy_orbits(const std::vector<Orbit>& found, gsfdb_orbit* orbits, int* count) {
  required(orbits, "the array");
  required(count, "the count") = static_cast<int>(found.size());
  std::ranges::transform(found, orbits, [](Orbit o) { return std::bit_cast<gsfdb_orbit>(o); });
}

template <class Settings>
int start_run(const gsfdb_model* model, gsfdb_inspiral** inspiral, gsfdb_error* error,
              const Settings& settings) {
  return create(inspiral, "the place for the inspiral", error,
                [&] { return new gsfdb_inspiral(required(model, "the model"), settings()); });
}

}  // namespace

namespace gsfdb::c_interface {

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

int gsfdb_orbit_with_constants(double energy, double angular_momentum, gsfdb_orbit* orbit,
                               gsfdb_error* error) {
  return guarded(error, [&] {
    required(orbit, "the result") =
        std::bit_cast<gsfdb_orbit>(orbit_with_constants(energy, angular_momentum));
  });
}

int gsfdb_orbits_with_frequencies(double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                  int* count, gsfdb_error* error) {
  return guarded(error,
                 [&] { copy_orbits(orbits_with_frequencies(omega_r, omega_phi), orbits, count); });
}

int gsfdb_get_start_with_constants(const gsfdb_model* model, const gsfdb_options* options,
                                   double energy, double angular_momentum, gsfdb_orbit* orbit,
                                   gsfdb_error* error) {
  return answer(model, orbit, error, [&] {
    return orbit_with_constants(*model, inspiral_of(options), energy, angular_momentum);
  });
}

int gsfdb_get_starts_with_frequencies(const gsfdb_model* model, const gsfdb_options* options,
                                      double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                      int* count, gsfdb_error* error) {
  return guarded(error, [&] {
    const Model& served = required(model, "the model");
    copy_orbits(orbits_with_frequencies(served, inspiral_of(options), omega_r, omega_phi), orbits,
                count);
  });
}

int gsfdb_get_p_ending_at_edge_with(const gsfdb_model* model, const gsfdb_options* options,
                                    double* p, gsfdb_error* error) {
  return answer(model, p, error, [&] { return p_ending_at_edge(*model, inspiral_of(options)); });
}

int gsfdb_get_p_ending_at_edge(const gsfdb_model* model, const gsfdb_settings* settings, double* p,
                               gsfdb_error* error) {
  return answer(model, p, error,
                [&] { return p_ending_at_edge(*model, gsfdb_options(settings).inspiral); });
}

int gsfdb_get_phase_error(const gsfdb_model* model, const gsfdb_options* options, double* radians,
                          gsfdb_error* error) {
  return answer(model, radians, error, [&] { return phase_error(*model, inspiral_of(options)); });
}

int gsfdb_evolve_with(const gsfdb_model* model, const gsfdb_options* options,
                      gsfdb_inspiral** inspiral, gsfdb_error* error) {
  return start_run(model, inspiral, error, [&] { return inspiral_of(options); });
}

int gsfdb_evolve(const gsfdb_model* model, const gsfdb_settings* settings,
                 gsfdb_inspiral** inspiral, gsfdb_error* error) {
  return start_run(model, inspiral, error, [&] { return gsfdb_options(settings).inspiral; });
}

int gsfdb_evolve_to_times(const gsfdb_model* model, const gsfdb_settings* settings,
                          const double* times, int64_t count, gsfdb_inspiral** inspiral,
                          gsfdb_error* error) {
  return start_run(model, inspiral, error,
                   [&] { return gsfdb_options(settings, times, count).inspiral; });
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

int gsfdb_get_mean_rates_with(const gsfdb_model* model, const gsfdb_options* options, double p,
                              double e, gsfdb_mean_rates* rates, gsfdb_error* error) {
  return answer(model, rates, error, [&] {
    return mean_rates(*model, {p, e}, inspiral_of(options));
  });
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
