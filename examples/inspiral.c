/* The last year of 10 solar masses that fall into a million, in the post-adiabatic model. */
#include <stdio.h>
#include <stdlib.h>

#include <gsfdb/gsfdb.h>

static gsfdb_error error;

static void require(int status) {
  if (status == GSFDB_OK) return;
  fprintf(stderr, "%s\n", error.message);
  exit(1);
}

int main(void) {
  gsfdb_model* model;
  gsfdb_options* options;
  gsfdb_inspiral* inspiral;
  gsfdb_summary summary;
  gsfdb_point x[5];
  gsfdb_warning warning;
  double p, phase_error;

  require(gsfdb_open(NULL, &model, &error));
  require(gsfdb_new_options(&options, &error));
  require(gsfdb_set_masses(options, 1e6, 10, GSFDB_UNIT_YEARS, &error));
  require(gsfdb_set_choice(options, "model", "post-adiabatic", &error));
  require(gsfdb_set_number(options, "duration", 1, &error));
  require(gsfdb_set_number(options, "samples", 5, &error));
  require(gsfdb_set_number(options, "e", 0.4, &error));
  require(gsfdb_get_p_ending_at_edge_with(model, options, &p, &error));
  require(gsfdb_set_number(options, "p", p, &error));

  require(gsfdb_evolve_with(model, options, &inspiral, &error));
  require(gsfdb_get_points(inspiral, 0, 5, x, &error));
  puts(" years       p       e        phi");
  for (int k = 0; k < 5; ++k) printf("%6.2f%8.4f%8.4f%11.2f\n", x[k].t, x[k].p, x[k].e, x[k].phi);
  require(gsfdb_get_phase_error(model, options, &phase_error, &error));
  printf("estimated error of phi:%5.2f rad\n", phase_error);
  require(gsfdb_get_summary(inspiral, &summary, &error));
  for (int k = 0; k < summary.warnings; ++k) {
    require(gsfdb_get_warning(inspiral, k, &warning, &error));
    puts(warning.text.message);
  }
  gsfdb_free_inspiral(inspiral);
  gsfdb_free_options(options);
  gsfdb_close(model);
  return 0;
}
