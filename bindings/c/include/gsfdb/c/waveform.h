/* Waveforms: waveform.hpp. */
#ifndef GSFDB_C_WAVEFORM_H
#define GSFDB_C_WAVEFORM_H

#include <stdint.h>

#include <gsfdb/c/inspiral.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Zeros are the defaults. */
typedef struct {
  double inclination, azimuth;
  double distance; /**< In Gpc; with 0, h is in units of mu/D. */
  int l_max;       /**< 0 is all that the database holds. */
  int l, m;        /**< Unless both are 0: this multipole alone, as h_lm = plus - i cross. */
  int threads;     /**< 0 is one. */
} gsfdb_observer;

typedef struct {
  double t, plus, cross;
} gsfdb_wave;

/** A waveform, as gsfdb::WaveformStream. One thread at a time may use it. It may outlive its model.
 */
typedef struct gsfdb_waveform gsfdb_waveform;

/** Runs the inspiral, always on a distant observer's clock. A failure sets *waveform to NULL. */
int gsfdb_observe_with(const gsfdb_model* model, const gsfdb_options* options,
                       gsfdb_waveform** waveform, gsfdb_error* error);
/** The same for the fixed settings. */
int gsfdb_observe(const gsfdb_model* model, const gsfdb_settings* settings,
                  const gsfdb_observer* observer, gsfdb_waveform** waveform, gsfdb_error* error);
int gsfdb_observe_at_times(const gsfdb_model* model, const gsfdb_settings* settings,
                           const gsfdb_observer* observer, const double* times, int64_t count,
                           gsfdb_waveform** waveform, gsfdb_error* error);
/** The waves for `count` points of a track of your own, in osculating elements. Of the source, the
 * options give only what sets the factor in front: the masses and the model. */
int gsfdb_observe_along(const gsfdb_model* model, const gsfdb_options* options,
                        const gsfdb_point* track, int64_t count, gsfdb_waveform** waveform,
                        gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_free_waveform(gsfdb_waveform* waveform);

/** These are as for an inspiral. */
int gsfdb_get_waveform_summary(const gsfdb_waveform* waveform, gsfdb_summary* summary,
                               gsfdb_error* error);
int gsfdb_get_waves(gsfdb_waveform* waveform, int64_t first, int64_t count, gsfdb_wave* waves,
                    gsfdb_error* error);
int gsfdb_get_waveform_warning(const gsfdb_waveform* waveform, int number, gsfdb_warning* warning,
                               gsfdb_error* error);

/** A gsfdb::MultipoleStream: several h_lm of one run. One thread at a time may use it. */
typedef struct gsfdb_multipoles gsfdb_multipoles;

/** Those that the options list, or else all up to l_max. A failure sets *multipoles to NULL. */
int gsfdb_observe_multipoles(const gsfdb_model* model, const gsfdb_options* options,
                             gsfdb_multipoles** multipoles, gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_free_multipoles(gsfdb_multipoles* multipoles);

/** *count is the array's size on entry, and the number of multipoles on return. A size of 0 asks
 * only for that number. */
int gsfdb_get_multipole_list(const gsfdb_multipoles* multipoles, gsfdb_multipole* list, int* count,
                             gsfdb_error* error);
/** Computes `count` times, from number `first` on, and for each multipole in turn `count` complex
 * values. So h_lm of multipole j at t[k] has its real part in values[2 * (j * count + k)], and its
 * imaginary part after it. In Fortran, `values` is a complex array of the shape (count, j). */
int gsfdb_get_multipole_values(gsfdb_multipoles* multipoles, int64_t first, int64_t count,
                               double* t, double* values, gsfdb_error* error);
/** These are as for an inspiral. */
int gsfdb_get_multipoles_summary(const gsfdb_multipoles* multipoles, gsfdb_summary* summary,
                                 gsfdb_error* error);
int gsfdb_get_multipoles_warning(const gsfdb_multipoles* multipoles, int number,
                                 gsfdb_warning* warning, gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif
