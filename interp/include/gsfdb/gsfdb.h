/* The C interface to gsfdb::Model. gsfdb.f90, beside this file, declares it for Fortran.
 * G = c = M = 1; p is in units of M, and chi in radians from periapsis. The structures mirror those
 * of orbit.hpp, osculating.hpp and model.hpp, which give the definitions and the units. */
#ifndef GSFDB_GSFDB_H
#define GSFDB_GSFDB_H

#ifdef __cplusplus
extern "C" {
#endif

/* What a function returns. After a failure its result is untouched, and the model is unharmed. */
enum {
  GSFDB_OK = 0,
  GSFDB_OUTSIDE_DOMAIN = 1, /* The orbit is outside the database, or chi is not finite. */
  GSFDB_BAD_ARGUMENT = 2,   /* A null pointer, an unknown kind of force, or too small an array. */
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

#ifdef __cplusplus
}
#endif

#endif
