/* The last year of 10 solar masses that fall into a million, under the averaged self-force. */
#include <stdio.h>
#include <stdlib.h>

#include <gsfdb/gsfdb.h>

static void require(int status, const gsfdb_error* error) {
  if (status == GSFDB_OK) return;
  fprintf(stderr, "%s\n", error->message);
  exit(1);
}

int main(void) {
  gsfdb_model* model;
  gsfdb_inspiral* inspiral;
  gsfdb_settings settings;
  gsfdb_summary summary;
  gsfdb_point x[5];
  gsfdb_warning warning;
  gsfdb_error error;

  require(gsfdb_open(NULL, &model, &error), &error);
  require(gsfdb_binary_settings(1e6, 10, GSFDB_UNIT_YEARS, &settings, &error), &error);
  settings.model = GSFDB_AVERAGED;
  settings.duration = 1;
  settings.samples = 5;
  settings.e = 0.4;
  require(gsfdb_get_p_ending_at_edge(model, &settings, &settings.p, &error), &error);

  require(gsfdb_evolve(model, &settings, &inspiral, &error), &error);
  require(gsfdb_get_points(inspiral, 0, 5, x, &error), &error);
  puts(" years       p       e        phi");
  for (int k = 0; k < 5; ++k) printf("%6.2f%8.4f%8.4f%11.2f\n", x[k].t, x[k].p, x[k].e, x[k].phi);
  require(gsfdb_get_summary(inspiral, &summary, &error), &error);
  for (int k = 0; k < summary.warnings; ++k) {
    require(gsfdb_get_warning(inspiral, k, &warning, &error), &error);
    puts(warning.text.message);
  }
  gsfdb_free_inspiral(inspiral);
  gsfdb_close(model);
  return 0;
}
