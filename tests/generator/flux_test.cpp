// The Regge-Wheeler-Zerilli fluxes, and the frequencies that they rest on.
#include <cmath>

#include "generator/solve.hpp"
#include "orbit/force_series.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {

using generator::solve_fluxes;
using gsfdb::testing::WithinAbs;
using gsfdb::testing::WithinRel;

TEST_CASE("the fluxes agree with those of Hopper and Evans") {
  // As printed by Osburn et al. (2014), arXiv:1409.4419, Table V: e, Edot and Ldot at p = 10.
  for (const auto& [e, energy, angular_momentum] :
       {std::array{0.1, 6.319058405375e-5, 1.953190484552e-3},
        {0.5, 9.287480002e-5, 1.976807667e-3},
        {0.7, 9.505332849e-5, 1.634854630e-3}}) {
    const Fluxes fluxes = solve_fluxes({10, e}, {.tolerance = 1e-11});
    CHECK_THAT(fluxes.energy, WithinRel(energy, 7e-10));
    CHECK_THAT(fluxes.angular_momentum, WithinRel(angular_momentum, 7e-10));
  }
}

TEST_CASE("the fluxes and frequencies agree with a separate solver") {
  for (const Row& row : reference_table("orbits.tsv")) {
    const Orbit orbit = orbit_of(row);
    CAPTURE(orbit.p, orbit.e);
    const Fluxes fluxes = solve_fluxes(orbit, {.tolerance = 1e-11, .threads = 2});
    const double allowed = 1e-11 + row.at("flux_error");
    CHECK(fluxes.error <= 1e-11);
    CHECK_THAT(fluxes.energy, WithinRel(row.at("Edot_inf") + row.at("Edot_hor"), allowed));
    CHECK_THAT(fluxes.angular_momentum,
               WithinRel(row.at("Ldot_inf") + row.at("Ldot_hor"), allowed));
    CHECK_THAT(fluxes.energy_horizon, WithinAbs(row.at("Edot_hor"), allowed * fluxes.energy));
    CHECK_THAT(orbit_constants(orbit).omega_r, WithinRel(row.at("Omega_r"), 1e-12));
    CHECK_THAT(orbit_constants(orbit).omega_phi, WithinRel(row.at("Omega_phi"), 1e-12));
  }
}

TEST_CASE("the fluxes on circular orbits agree with published ones") {
  for (const Row& row : reference_table("circular_fluxes.tsv")) {
    const double r = row.at("r0");
    CAPTURE(r);
    const Fluxes fluxes = solve_fluxes({r, 0}, {.tolerance = 1e-11});
    const double energy = row.at("Edot_inf") + row.at("Edot_hor");
    CHECK_THAT(fluxes.energy, WithinRel(energy, 4e-11));
    CHECK_THAT(fluxes.angular_momentum, WithinRel(energy * r * std::sqrt(r), 4e-11));
    CHECK_THAT(fluxes.energy_horizon, WithinRel(row.at("Edot_hor"), 1e-8));
  }
}

TEST_CASE("the flux error estimate is honest at every tolerance") {
  for (const Orbit orbit : {Orbit{6.3, 0.1}, {9, 0.6}, {60, 0.8}}) {
    const Fluxes truth = solve_fluxes(orbit, {.tolerance = 1e-13});
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8, 1e-10}) {
      CAPTURE(orbit.p, orbit.e, tolerance);
      const Fluxes fluxes = solve_fluxes(orbit, {.tolerance = tolerance});
      CHECK(fluxes.error <= tolerance);
      CHECK(flux_error(fluxes, truth) < std::min(tolerance, 3 * fluxes.error));
    }
  }
}

TEST_CASE("the flux sum does not end in a dip of the spectrum") {
  for (const auto& [p, e, tolerance] :
       {std::array{15.8, 0.9, 1e-9}, {37.6, 0.8, 1e-11}, {127.8, 0.9, 1e-10}}) {
    CAPTURE(p, e);
    const Fluxes fluxes = solve_fluxes({p, e}, {.tolerance = tolerance});
    CHECK(flux_error(fluxes, solve_fluxes({p, e}, {.tolerance = tolerance / 100})) <
          2 * fluxes.error);
  }
}

TEST_CASE("the eccentric excess is what its name says, down to e = 0") {
  const Orbit eccentric{.p = 9, .e = 0.3};
  const Fluxes fluxes = solve_fluxes(eccentric, {});
  CHECK_THAT(
      fluxes.eccentric_excess * 0.09,
      WithinRel(fluxes.energy - orbit_constants(eccentric).omega_phi * fluxes.angular_momentum,
                1e-12));
  const auto excess = [](double e) { return solve_fluxes({9, e}, {}).eccentric_excess; };
  const double limit = (4 * excess(1e-3) - excess(2e-3)) / 3;
  for (const double e : {0.0, 1e-300, 1e-8}) CHECK_THAT(excess(e), WithinRel(limit, 1e-9));
}

TEST_CASE("far from the hole the flux is that of Peters and Mathews") {
  // With its first post-Newtonian factor on a circular orbit, and the tail term.
  const double r = 1000;
  const double expected =
      6.4 / std::pow(r, 5) * (1 - 1247 / (336 * r) + 4 * M_PI / std::pow(r, 1.5));
  CHECK_THAT(solve_fluxes({r, 0}, {}).energy, WithinRel(expected, 1e-5));
}

TEST_CASE("the fluxes do not depend on the number of threads") {
  CHECK(flux_error(solve_fluxes({8, 0.4}, {.threads = 3}), solve_fluxes({8, 0.4}, {})) == 0);
}

}  // namespace gsfdb::testing
