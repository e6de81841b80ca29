/* Inspirals: inspiral.hpp. */
#ifndef GSFDB_C_INSPIRAL_H
#define GSFDB_C_INSPIRAL_H

#include <stdint.h>

#include <gsfdb/c/model.h>
#include <gsfdb/c/options.h>
#include <gsfdb/c/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Why an inspiral stopped, and the kinds of warning. */
enum { GSFDB_END_DURATION = 0, GSFDB_END_GAP_MIN = 1, GSFDB_END_P_MAX = 2, GSFDB_END_E_MAX = 3 };
enum {
  GSFDB_WARNING_EDGE = 0,
  GSFDB_WARNING_AVERAGING = 1,
  GSFDB_WARNING_MASS_RATIO = 2,
  GSFDB_WARNING_MASSES = 3,
  GSFDB_WARNING_ALIASING = 4,
  GSFDB_WARNING_EXPANSION = 5,
  GSFDB_WARNING_SPIN = 6,
  GSFDB_WARNING_DISTANCE = 7,
  GSFDB_WARNING_ANGLE = 8
};

typedef struct {
  double t, p, e, chi, phi;
} gsfdb_point;

typedef struct {
  gsfdb_point last;
  int64_t points; /**< How many there are. */
  int end;
  int warnings; /**< How many there are. */
} gsfdb_summary;

typedef struct {
  int kind;
  double t;
  gsfdb_error text;
} gsfdb_warning;

/** A gsfdb::Trajectory. One thread at a time may use it. It may outlive its model. */
typedef struct gsfdb_inspiral gsfdb_inspiral;

/** Runs to the end. A failure sets *inspiral to NULL. */
int gsfdb_evolve_with(const gsfdb_model* model, const gsfdb_options* options,
                      gsfdb_inspiral** inspiral, gsfdb_error* error);
/** The same for the fixed settings. */
int gsfdb_evolve(const gsfdb_model* model, const gsfdb_settings* settings,
                 gsfdb_inspiral** inspiral, gsfdb_error* error);
/** The same for `count` times in any order, in place of the duration and the samples. */
int gsfdb_evolve_to_times(const gsfdb_model* model, const gsfdb_settings* settings,
                          const double* times, int64_t count, gsfdb_inspiral** inspiral,
                          gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_free_inspiral(gsfdb_inspiral* inspiral);

int gsfdb_get_summary(const gsfdb_inspiral* inspiral, gsfdb_summary* summary, gsfdb_error* error);
/** Computes `count` points, from number `first` on. Points and warnings are numbered from 0. */
int gsfdb_get_points(gsfdb_inspiral* inspiral, int64_t first, int64_t count, gsfdb_point* points,
                     gsfdb_error* error);
int gsfdb_get_warning(const gsfdb_inspiral* inspiral, int number, gsfdb_warning* warning,
                      gsfdb_error* error);

/** The estimated error, in radians, of phi at the end of a post-adiabatic run. */
int gsfdb_get_phase_error(const gsfdb_model* model, const gsfdb_options* options, double* radians,
                          gsfdb_error* error);

/* ---- Where to start ---- */

/** The p from which the run meets the inner edge just as its duration ends. */
int gsfdb_get_p_ending_at_edge_with(const gsfdb_model* model, const gsfdb_options* options,
                                    double* p, gsfdb_error* error);
int gsfdb_get_p_ending_at_edge(const gsfdb_model* model, const gsfdb_settings* settings, double* p,
                               gsfdb_error* error);

/** As gsfdb_orbit_with_constants and gsfdb_orbits_with_frequencies, but the orbit is that of the
 * options' model, mass ratio and spin, with the post-adiabatic shifts, and lies in the domain. */
int gsfdb_get_start_with_constants(const gsfdb_model* model, const gsfdb_options* options,
                                   double energy, double angular_momentum, gsfdb_orbit* orbit,
                                   gsfdb_error* error);
int gsfdb_get_starts_with_frequencies(const gsfdb_model* model, const gsfdb_options* options,
                                      double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                      int* count, gsfdb_error* error);

/* ---- The mean equations, for your own integrator: averaging.hpp ---- */

/** Those of the options' model, mass ratio, clock, spin, second-order shift and extra rates. */
int gsfdb_get_mean_rates_with(const gsfdb_model* model, const gsfdb_options* options, double p,
                              double e, gsfdb_mean_rates* rates, gsfdb_error* error);
/** Those of the averaged model. */
int gsfdb_get_mean_rates(const gsfdb_model* model, double p, double e, double mass_ratio,
                         int distant_time, gsfdb_mean_rates* rates, gsfdb_error* error);
int gsfdb_get_mean_elements(const gsfdb_model* model, const gsfdb_point* osculating,
                            double mass_ratio, gsfdb_point* mean, gsfdb_error* error);
int gsfdb_get_osculating_elements(const gsfdb_model* model, const gsfdb_point* mean,
                                  double mass_ratio, gsfdb_point* osculating, gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif
