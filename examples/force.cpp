// The self-force at periapsis, the energy flux, and what a refusal looks like.
#include <cstdio>
#include <stdexcept>

#include <gsfdb/model.hpp>

int main() try {
  const gsfdb::Model model;
  const gsfdb::Orbit orbit{.p = 10, .e = 0.5};

  const gsfdb::Force force = model.force(orbit, 0.0);
  std::printf("F^t = %.3E\nF^r = %.3E\n", force.t, force.r);
  std::printf("Edot = %.3E\n", model.fluxes(orbit).energy);

  try {
    model.force({.p = 6.5, .e = 0.4}, 0.0);
  } catch (const std::domain_error& refusal) {
    std::printf("refused: %s\n", refusal.what());
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
