// The last year of 10 solar masses that fall into a million, in the post-adiabatic model.
#include <cstdio>
#include <exception>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/post_adiabatic.hpp>

int main() try {
  const gsfdb::Model model;
  gsfdb::InspiralSettings settings = gsfdb::binary_settings(1e6, 10, gsfdb::TimeUnit::years);
  settings.model = gsfdb::InspiralModel::post_adiabatic;
  settings.duration = 1;
  settings.step = 0.25;
  settings.start.e = 0.4;
  settings.start.p = gsfdb::p_ending_at_edge(model, settings);

  const gsfdb::Inspiral track = gsfdb::evolve(model, settings);
  std::puts(" years       p       e        phi");
  for (const gsfdb::InspiralPoint& x : track.points) {
    std::printf("%6.2f%8.4f%8.4f%11.2f\n", x.t, x.p, x.e, x.phi);
  }
  std::printf("estimated error of phi:%5.2f rad\n", gsfdb::phase_error(model, settings));
  for (const gsfdb::InspiralWarning& warning : track.warnings) std::puts(warning.message.c_str());
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
