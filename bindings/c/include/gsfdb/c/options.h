/* The settings of an inspiral and of its waveform. */
#ifndef GSFDB_C_OPTIONS_H
#define GSFDB_C_OPTIONS_H

#include <stdint.h>

#include <gsfdb/c/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The `model`, the `elements` and the `time_unit`. */
enum { GSFDB_OSCULATING = 0, GSFDB_ADIABATIC = 1, GSFDB_AVERAGED = 2, GSFDB_POST_ADIABATIC = 3 };
enum { GSFDB_ELEMENTS_OSCULATING = 0, GSFDB_ELEMENTS_MEAN = 1 };
enum { GSFDB_UNIT_M = 0, GSFDB_UNIT_SECONDS = 1, GSFDB_UNIT_YEARS = 2 };

/** The common settings, in a layout that will never change; gsfdb_options has all of them.
 * Start from gsfdb_default_settings or gsfdb_binary_settings. */
typedef struct {
  double p, e, mass_ratio, chi, phi;
  double duration;     /**< Infinite, the default, runs to the edge. */
  double step;         /**< 0, the default, leaves the points to `samples`. */
  double primary_mass; /**< 0, the default, is none. */
  double tolerance, max_cycles;
  int model, elements, time_unit, distant_time, samples;
} gsfdb_settings;

int gsfdb_default_settings(gsfdb_settings* settings, gsfdb_error* error);
/** The defaults for two masses, in solar masses, with times on a distant observer's clock. */
int gsfdb_binary_settings(double primary_mass, double secondary_mass, int time_unit,
                          gsfdb_settings* settings, gsfdb_error* error);

/** Every setting, each set by its name, so that a later release can add more. A function that takes
 * options copies what it needs, and may share them with other threads that do not set them. */
typedef struct gsfdb_options gsfdb_options;

/** The defaults are those of gsfdb::InspiralSettings. A failure sets *options to NULL. */
int gsfdb_new_options(gsfdb_options** options, gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_free_options(gsfdb_options* options);

/** The names are those of the members of gsfdb::InspiralSettings and gsfdb::WaveformSettings:
 * - the source: p, e, chi, phi, mass_ratio, primary_mass, secondary_spin and second_order_shift;
 * - the run: duration, samples, step, distant_time, tolerance and max_cycles;
 * - a waveform: inclination, azimuth, polarization, distance, l_max, threads and pad.
 *
 * A flag is 0 or 1. A primary_mass, step, distance or l_max of 0 is none, and an infinite duration
 * runs to the edge. The ranges of the values are checked when the options are used. */
int gsfdb_set_number(gsfdb_options* options, const char* name, double value, gsfdb_error* error);
/** The names, each with its words, the default first:
 * - model: osculating, adiabatic, averaged or post-adiabatic;
 * - elements: osculating or mean;
 * - parts, of the osculating model's force: all, dissipative or conservative;
 * - time_unit: M, seconds or years. */
int gsfdb_set_choice(gsfdb_options* options, const char* name, const char* word,
                     gsfdb_error* error);
/** Sets mass_ratio, primary_mass and time_unit from two masses, in solar masses, and puts the times
 * on a distant observer's clock. */
int gsfdb_set_masses(gsfdb_options* options, double primary_mass, double secondary_mass,
                     int time_unit, gsfdb_error* error);
/** Copies `count` times, in any order, to take the place of the duration and the samples. A count
 * of 0 removes them. */
int gsfdb_set_times(gsfdb_options* options, const double* times, int64_t count, gsfdb_error* error);
/** Names the multipole h_lm. */
typedef struct {
  int l, m;
} gsfdb_multipole;

/** Copies the list of the multipoles that count, in place of l_max. (l, -m) counts only if it is
 * listed too. A count of 0 removes the list. */
int gsfdb_set_multipoles(gsfdb_options* options, const gsfdb_multipole* list, int count,
                         gsfdb_error* error);

/** Sets all that the structure holds. */
int gsfdb_set_settings(gsfdb_options* options, const gsfdb_settings* settings, gsfdb_error* error);

/* ---- Physics of your own ----
 * Your function finds zeros in `added`, and returns 0. Any other value stops the work, with
 * GSFDB_CALLBACK_FAILED; a term that is not finite stops it with GSFDB_OUTSIDE_DOMAIN. It is called
 * on the thread that makes or reads an inspiral or a waveform, so `data` must outlive those. */

/** The rates of the mean elements, in units of 1/M. They include the mass ratio. */
typedef struct {
  double dp_dt, dlne_dt, dchi_dt, dphi_dt;
} gsfdb_mean_rates;

/** Contravariant components, in units of (mu/M)^2. F^t follows from orthogonality. */
typedef struct {
  double r, phi;
} gsfdb_added_force;

typedef int (*gsfdb_extra_rates)(double p, double e, void* data, gsfdb_mean_rates* added);
typedef int (*gsfdb_extra_force)(double p, double e, double chi, void* data,
                                 gsfdb_added_force* added);

/** Terms to add to the mean rates of any model but the osculating one. NULL removes them. */
int gsfdb_set_extra_rates(gsfdb_options* options, gsfdb_extra_rates rates, void* data,
                          gsfdb_error* error);
/** A force to add to that of the osculating model. NULL removes it. */
int gsfdb_set_extra_force(gsfdb_options* options, gsfdb_extra_force force, void* data,
                          gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif
