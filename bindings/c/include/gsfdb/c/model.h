/* A database, and what it gives for one orbit: model.hpp. */
#ifndef GSFDB_C_MODEL_H
#define GSFDB_C_MODEL_H

#include <gsfdb/c/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The `kind` of force. */
enum { GSFDB_HYBRID = 0, GSFDB_LORENZ = 1 };

enum { GSFDB_MAX_HARMONICS = 256 };

/** Threads may share one model. */
typedef struct gsfdb_model gsfdb_model;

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

/** A null or empty `path` opens the database that GSFDB_DATABASE names, else the shipped one.
 * A failure sets *model to NULL. */
int gsfdb_open(const char* path, gsfdb_model** model, gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_close(gsfdb_model* model);

/** 1 if the orbit lies in the domain, else 0. */
int gsfdb_contains(const gsfdb_model* model, double p, double e);
int gsfdb_get_domain(const gsfdb_model* model, gsfdb_domain* domain, gsfdb_error* error);
/** The least and the greatest p at this eccentricity. Both are accepted. */
int gsfdb_get_p_range(const gsfdb_model* model, double e, double range[2], gsfdb_error* error);

int gsfdb_get_force(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_force* force, gsfdb_error* error);
int gsfdb_get_derivatives(const gsfdb_model* model, double p, double e, double chi, int kind,
                          gsfdb_derivatives* derivatives, gsfdb_error* error);
int gsfdb_get_rates(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_rates* rates, gsfdb_error* error);
/** *count is the array's size on entry, and the number of harmonics on return.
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
/** rho, the self-force's share in the periapsis advance of a nearly circular orbit. */
int gsfdb_get_precession(const gsfdb_model* model, double p, double* rho, gsfdb_error* error);

/* ---- The redshift, the binding, the spin's fluxes and the waveform amplitudes ----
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

/** 1 or 0. */
int gsfdb_has_redshift(const gsfdb_model* model);
int gsfdb_get_redshift(const gsfdb_model* model, double p, double e, gsfdb_redshift* redshift,
                       gsfdb_error* error);
int gsfdb_get_redshift_derivatives(const gsfdb_model* model, double p, double e,
                                   gsfdb_redshift_derivatives* derivatives, gsfdb_error* error);
/** The derivatives in e^2, at fixed p. They are d_de / (2e), and finite at e = 0. */
int gsfdb_get_redshift_d_de2(const gsfdb_model* model, double p, double e,
                             gsfdb_redshift_slopes* slopes, gsfdb_error* error);

/** The shifts of the post-adiabatic orbit (p, e), per unit of the symmetric mass ratio. */
typedef struct {
  double delta_energy, delta_angular_momentum, delta_ln_omega;
} gsfdb_binding;

/** It needs the redshift. */
int gsfdb_get_binding(const gsfdb_model* model, double p, double e, gsfdb_binding* binding,
                      gsfdb_error* error);

/** 1 or 0. */
int gsfdb_has_spin_fluxes(const gsfdb_model* model);
/** The slopes of the fluxes in the small body's spin s = chi_2 mu/M. */
int gsfdb_get_spin_fluxes(const gsfdb_model* model, double p, double e, gsfdb_fluxes* slopes,
                          gsfdb_error* error);

/** The highest l of the amplitudes, or 0 if there are none. */
int gsfdb_amplitude_l_max(const gsfdb_model* model);
/** *count is the array's size on entry, and the number of modes on return. A size of 0 asks only
 * for that number. `estimate`, unless NULL, gets the amplitude error. */
int gsfdb_get_amplitudes(const gsfdb_model* model, double p, double e, int l_max,
                         gsfdb_amplitude* modes, int* count, double* estimate, gsfdb_error* error);

/* ---- From constants to orbits: find_orbit.hpp ---- */

typedef struct {
  double p, e;
} gsfdb_orbit;

int gsfdb_orbit_with_constants(double energy, double angular_momentum, gsfdb_orbit* orbit,
                               gsfdb_error* error);
/** Sets *count to 1 or 2, and that many orbits, by rising e. */
int gsfdb_orbits_with_frequencies(double omega_r, double omega_phi, gsfdb_orbit orbits[2],
                                  int* count, gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif
