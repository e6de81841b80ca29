/* The self-force at periapsis, the energy flux, and what a refusal looks like. */
#include <stdio.h>

#include <gsfdb/gsfdb.h>

int main(void) {
  gsfdb_model* model;
  gsfdb_force force;
  gsfdb_fluxes fluxes;
  gsfdb_error error;

  if (gsfdb_open(NULL, &model, &error) != GSFDB_OK ||
      gsfdb_get_force(model, 10, 0.5, 0, GSFDB_HYBRID, &force, &error) != GSFDB_OK ||
      gsfdb_get_fluxes(model, 10, 0.5, &fluxes, &error) != GSFDB_OK) {
    fprintf(stderr, "%s\n", error.message);
    gsfdb_close(model);
    return 1;
  }
  printf("F^t = %.3E\nF^r = %.3E\nEdot = %.3E\n", force.t, force.r, fluxes.energy);

  if (gsfdb_get_force(model, 6.5, 0.4, 0, GSFDB_HYBRID, &force, &error) == GSFDB_OUTSIDE_DOMAIN) {
    printf("refused: %s\n", error.message);
  }
  gsfdb_close(model);
  return 0;
}
