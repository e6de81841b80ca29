/* The C interface to gsfdb. gsfdb.f90, beside this file, declares it for Fortran.
 * G = c = M = 1; p is in units of M, and chi in radians from periapsis. The structures mirror those
 * of the C++ headers, which give the definitions and the units. */
#ifndef GSFDB_GSFDB_H
#define GSFDB_GSFDB_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a function returns. After a failure its result is untouched, and the model is unharmed. */
enum {
  GSFDB_OK = 0,
  GSFDB_OUTSIDE_DOMAIN = 1, /* The orbit is outside the database, or a number out of range. */
  GSFDB_BAD_ARGUMENT = 2,   /* A null pointer, an unknown choice, or too small an array. */
  GSFDB_FAILURE = 3         /* The database cannot be read, or memory ran out. */
};

/* The `kind` of force. */
enum { GSFDB_HYBRID = 0, GSFDB_LORENZ = 1 };

enum { GSFDB_MESSAGE_SIZE = 512, GSFDB_MAX_HARMONICS = 256 };

/* Threads may share one model. */
typedef struct gsfdb_model gsfdb_model;

/* A failure writes its cause here, ending in a zero. Pass NULL if the status is enough. */
typedef struct {
  char message[GSFDB_MESSAGE_SIZE];
} gsfdb_error;

typedef struct {
  double gap_min, p_max, e_max;
} gsfdb_domain;

typedef struct {
  double t, r, phi;
} gsfdb_vector;

typedef struct {
  double t, r, phi;
  gsfdb_vector conservative, dissipative;
  double error;
} gsfdb_force;

typedef struct {
  gsfdb_force value;
  gsfdb_vector d_dp, d_de, d_dchi;
} gsfdb_derivatives;

typedef struct {
  double radial_cons, radial_diss, torque_cons, torque_diss;
} gsfdb_harmonic;

typedef struct {
  double energy, angular_momentum;
  double energy_infinity, angular_momentum_infinity;
  double energy_horizon, angular_momentum_horizon;
  double eccentric_excess, error;
} gsfdb_fluxes;

typedef struct {
  double energy, angular_momentum, omega_r, omega_phi;
} gsfdb_constants;

typedef struct {
  double dp_dt, de_dt, e_dchi0_dt;
} gsfdb_rates;

typedef struct {
  double dp_dt, dlne_dt;
} gsfdb_averages;

/* A null or empty `path` opens the database that GSFDB_DATABASE names, else the shipped one.
 * A failure sets *model to NULL. */
int gsfdb_open(const char* path, gsfdb_model** model, gsfdb_error* error);
/* Accepts NULL. */
void gsfdb_close(gsfdb_model* model);

/* 1 if the orbit lies in the domain, else 0. */
int gsfdb_contains(const gsfdb_model* model, double p, double e);
int gsfdb_get_domain(const gsfdb_model* model, gsfdb_domain* domain, gsfdb_error* error);
/* The least and the greatest p at this eccentricity. Both are accepted. */
int gsfdb_get_p_range(const gsfdb_model* model, double e, double range[2], gsfdb_error* error);

int gsfdb_get_force(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_force* force, gsfdb_error* error);
int gsfdb_get_derivatives(const gsfdb_model* model, double p, double e, double chi, int kind,
                          gsfdb_derivatives* derivatives, gsfdb_error* error);
int gsfdb_get_rates(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_rates* rates, gsfdb_error* error);
/* *count is the array's size on entry, and the number of harmonics on return.
 * GSFDB_MAX_HARMONICS is always enough. */
int gsfdb_get_harmonics(const gsfdb_model* model, double p, double e, int kind,
                        gsfdb_harmonic* harmonics, int* count, gsfdb_error* error);

int gsfdb_get_fluxes(const gsfdb_model* model, double p, double e, gsfdb_fluxes* fluxes,
                     gsfdb_error* error);
int gsfdb_get_averages(const gsfdb_model* model, double p, double e, gsfdb_averages* averages,
                       gsfdb_error* error);
int gsfdb_get_constants(const gsfdb_model* model, double p, double e, gsfdb_constants* constants,
                        gsfdb_error* error);
int gsfdb_get_alpha(const gsfdb_model* model, double p, double e, double* alpha,
                    gsfdb_error* error);
/* rho, the self-force's share in the periapsis advance of a nearly circular orbit. */
int gsfdb_get_precession(const gsfdb_model* model, double p, double* rho, gsfdb_error* error);

/* ---- The redshift and the waveform amplitudes: invariants.hpp ----
 * Asked of a database that lacks them, they give GSFDB_FAILURE. */

typedef struct {
  double u0, u1, z1, error;
} gsfdb_redshift;

typedef struct {
  double u0, u1, z1;
} gsfdb_redshift_slopes;

typedef struct {
  gsfdb_redshift value;
  gsfdb_redshift_slopes d_dp, d_de;
} gsfdb_redshift_derivatives;

typedef struct {
  int l, m, n;
  double re, im;
} gsfdb_amplitude;

/* 1 or 0. */
int gsfdb_has_redshift(const gsfdb_model* model);
int gsfdb_get_redshift(const gsfdb_model* model, double p, double e, gsfdb_redshift* redshift,
                       gsfdb_error* error);
int gsfdb_get_redshift_derivatives(const gsfdb_model* model, double p, double e,
                                   gsfdb_redshift_derivatives* derivatives, gsfdb_error* error);

/* The highest l of the amplitudes, or 0 if there are none. */
int gsfdb_amplitude_l_max(const gsfdb_model* model);
/* *count is the array's size on entry, and the number of modes on return. A size of 0 asks only
 * for that number. `estimate`, unless NULL, gets the amplitude error. */
int gsfdb_get_amplitudes(const gsfdb_model* model, double p, double e, int l_max,
                         gsfdb_amplitude* modes, int* count, double* estimate, gsfdb_error* error);

/* ---- From constants to orbits: find_orbit.hpp ---- */

typedef struct {
  double p, e;
} gsfdb_orbit;

int gsfdb_orbit_with_constants(double energy, double angular_momentum, gsfdb_orbit* orbit,
                               gsfdb_error* error);
/* Sets *count to 1 or 2, and that many orbits, by rising e. */
int gsfdb_orbits_with_frequencies(double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                  int* count, gsfdb_error* error);

/* ---- Inspirals: inspiral.hpp ---- */

/* The `model`, the `elements` and the `time_unit`. */
enum { GSFDB_OSCULATING = 0, GSFDB_ADIABATIC = 1, GSFDB_AVERAGED = 2 };
enum { GSFDB_ELEMENTS_OSCULATING = 0, GSFDB_ELEMENTS_MEAN = 1 };
enum { GSFDB_UNIT_M = 0, GSFDB_UNIT_SECONDS = 1, GSFDB_UNIT_YEARS = 2 };

/* Why an inspiral stopped, and the kinds of warning. */
enum { GSFDB_END_DURATION = 0, GSFDB_END_GAP_MIN = 1, GSFDB_END_P_MAX = 2, GSFDB_END_E_MAX = 3 };
enum {
  GSFDB_WARNING_EDGE = 0,
  GSFDB_WARNING_AVERAGING = 1,
  GSFDB_WARNING_MASS_RATIO = 2,
  GSFDB_WARNING_MASSES = 3,
  GSFDB_WARNING_ALIASING = 4
};

/* Start from gsfdb_default_settings or gsfdb_binary_settings. */
typedef struct {
  double p, e, mass_ratio, chi, phi;
  double duration;     /* Infinite, the default, runs to the edge. */
  double step;         /* 0, the default, leaves the points to `samples`. */
  double primary_mass; /* 0, the default, is none. */
  double tolerance, max_cycles;
  int model, elements, time_unit, distant_time, samples;
} gsfdb_settings;

typedef struct {
  double t, p, e, chi, phi;
} gsfdb_point;

typedef struct {
  gsfdb_point last;
  int64_t points; /* How many there are. */
  int end;
  int warnings; /* How many there are. */
} gsfdb_summary;

typedef struct {
  int kind;
  double t;
  gsfdb_error text;
} gsfdb_warning;

/* A gsfdb::Trajectory. One thread at a time may use it. It may outlive its model. */
typedef struct gsfdb_inspiral gsfdb_inspiral;

int gsfdb_default_settings(gsfdb_settings* settings, gsfdb_error* error);
/* The defaults for two masses, in solar masses, with times on a distant observer's clock. */
int gsfdb_binary_settings(double primary_mass, double secondary_mass, int time_unit,
                          gsfdb_settings* settings, gsfdb_error* error);
/* The p from which the run meets the inner edge just as its duration ends. */
int gsfdb_get_p_ending_at_edge(const gsfdb_model* model, const gsfdb_settings* settings, double* p,
                               gsfdb_error* error);

/* Runs to the end. A failure sets *inspiral to NULL. */
int gsfdb_evolve(const gsfdb_model* model, const gsfdb_settings* settings,
                 gsfdb_inspiral** inspiral, gsfdb_error* error);
/* The same for `count` times in any order, in place of the duration and the samples. */
int gsfdb_evolve_to_times(const gsfdb_model* model, const gsfdb_settings* settings,
                          const double* times, int64_t count, gsfdb_inspiral** inspiral,
                          gsfdb_error* error);
/* Accepts NULL. */
void gsfdb_free_inspiral(gsfdb_inspiral* inspiral);

int gsfdb_get_summary(const gsfdb_inspiral* inspiral, gsfdb_summary* summary, gsfdb_error* error);
/* Computes `count` points, from number `first` on. Points and warnings are numbered from 0. */
int gsfdb_get_points(gsfdb_inspiral* inspiral, int64_t first, int64_t count, gsfdb_point* points,
                     gsfdb_error* error);
int gsfdb_get_warning(const gsfdb_inspiral* inspiral, int number, gsfdb_warning* warning,
                      gsfdb_error* error);

/* ---- The averaged equations, for your own integrator: averaging.hpp ---- */

typedef struct {
  double dp_dt, dlne_dt, dchi_dt, dphi_dt;
} gsfdb_mean_rates;

int gsfdb_get_mean_rates(const gsfdb_model* model, double p, double e, double mass_ratio,
                         int distant_time, gsfdb_mean_rates* rates, gsfdb_error* error);
int gsfdb_get_mean_elements(const gsfdb_model* model, const gsfdb_point* osculating,
                            double mass_ratio, gsfdb_point* mean, gsfdb_error* error);
int gsfdb_get_osculating_elements(const gsfdb_model* model, const gsfdb_point* mean,
                                  double mass_ratio, gsfdb_point* osculating, gsfdb_error* error);

/* ---- Waveforms: waveform.hpp ---- */

/* Zeros are the defaults. */
typedef struct {
  double inclination, azimuth;
  double distance; /* In Gpc; with 0, h is in units of mu/D. */
  int l_max;       /* 0 is all that the database holds. */
  int l, m;        /* Unless both are 0: this multipole alone, as h_lm = plus - i cross. */
  int threads;     /* 0 is one. */
} gsfdb_observer;

typedef struct {
  double t, plus, cross;
} gsfdb_wave;

/* A gsfdb::WaveformStream. One thread at a time may use it. It may outlive its model. */
typedef struct gsfdb_waveform gsfdb_waveform;

/* Runs the inspiral, always on a distant observer's clock. A failure sets *waveform to NULL. */
int gsfdb_observe(const gsfdb_model* model, const gsfdb_settings* settings,
                  const gsfdb_observer* observer, gsfdb_waveform** waveform, gsfdb_error* error);
int gsfdb_observe_at_times(const gsfdb_model* model, const gsfdb_settings* settings,
                           const gsfdb_observer* observer, const double* times, int64_t count,
                           gsfdb_waveform** waveform, gsfdb_error* error);
/* Accepts NULL. */
void gsfdb_free_waveform(gsfdb_waveform* waveform);

/* These are as for an inspiral. */
int gsfdb_get_waveform_summary(const gsfdb_waveform* waveform, gsfdb_summary* summary,
                               gsfdb_error* error);
int gsfdb_get_waves(gsfdb_waveform* waveform, int64_t first, int64_t count, gsfdb_wave* waves,
                    gsfdb_error* error);
int gsfdb_get_waveform_warning(const gsfdb_waveform* waveform, int number, gsfdb_warning* warning,
                               gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif
