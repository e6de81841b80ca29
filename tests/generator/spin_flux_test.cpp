// The slopes of the fluxes in the small body's spin.
#include <cmath>

#include "generator/numerics/source_quadrature.hpp"
#include "generator/rwz/master_modes.hpp"
#include "generator/rwz/spinning_particle.hpp"
#include "generator/solve.hpp"
#include "orbit/force_series.hpp"
#include "orbit/frequencies.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

using generator::solve_fluxes;
using generator::solve_spin_fluxes;

double frequency_shift(Orbit orbit) {
  return 1.5 / (orbit_constants(orbit).angular_momentum * geodesic_clocks(orbit).u0.value());
}

TEST_CASE("the spin fluxes agree with a separate solver") {
  const std::vector<Row> rows = reference_table("spin_fluxes.tsv");
  CHECK(rows.size() == 7);
  for (const Row& row : rows) {
    CAPTURE(row.at("p"), row.at("e"));
    const Fluxes slopes = solve_spin_fluxes(orbit_of(row), {.tolerance = 1e-6});
    CHECK_THAT(slopes.energy_infinity, WithinRel(row.at("Edot_inf"), 5e-6));
    CHECK_THAT(slopes.energy_horizon, WithinRel(row.at("Edot_hor"), 5e-6));
    CHECK_THAT(slopes.angular_momentum_infinity, WithinRel(row.at("Ldot_inf"), 5e-6));
    CHECK_THAT(slopes.angular_momentum_horizon, WithinRel(row.at("Ldot_hor"), 5e-6));
  }
}

TEST_CASE("at a fixed radius the spin fluxes are the published ones") {
  // Akcay and others, arXiv:1912.09461, Table I: r, and the slopes of Edot at the two boundaries.
  for (const auto& [r, infinity, horizon] :
       {std::array{10.0, -1.3528384e-5, -4.024097e-9}, {8.0, -6.2795525e-5, -5.8512615e-8}}) {
    CAPTURE(r);
    // The virtual geodesic of that orbit has p = r (1 + s E / L).
    const OrbitConstants constants = orbit_constants({r, 0});
    const double step = 1e-4;
    const double weight = r * constants.energy / constants.angular_momentum / (2 * step);
    const Fluxes above = solve_fluxes({r + step, 0}, {.tolerance = 1e-13});
    const Fluxes below = solve_fluxes({r - step, 0}, {.tolerance = 1e-13});
    const Fluxes slopes = solve_spin_fluxes({r, 0}, {.tolerance = 1e-10});
    const auto at_fixed_radius = [&](double Fluxes::*part) {
      return slopes.*part + weight * (above.*part - below.*part);
    };
    CHECK_THAT(at_fixed_radius(&Fluxes::energy_infinity), WithinRel(infinity, 2e-7));
    CHECK_THAT(at_fixed_radius(&Fluxes::energy_horizon), WithinRel(horizon, 2e-7));
  }
}

TEST_CASE("without its spin, the spinning source radiates as a point mass does") {
  // The two sources are in different gauges, so only their integrals agree.
  const Orbit orbit{8, 0.5};
  generator::SourceQuadrature quadrature(orbit);
  const generator::SpinningParticle spinning(quadrature.trajectory());
  CHECK_THAT(spinning.frequency_shift(), WithinRel(frequency_shift(orbit), 1e-12));
  const auto& nodes = quadrature.nodes(90);
  const std::vector<double> whole(nodes.size(), 1);
  for (const auto& [l, m] : {std::pair{2, 2}, {2, 1}, {2, 0}, {5, 4}, {6, 6}}) {
    const auto currents = [&, l = l, m = m](const auto& particle) {
      return generator::MasterModes(l, m, particle)
          .solve(quadrature.frequencies(m, 1), 1, nodes, whole, 1e-15, 1e-25);
    };
    const auto expected = currents(generator::GeodesicParticle(quadrature.trajectory()));
    const auto found = currents(spinning);
    CAPTURE(l, m);
    CHECK_THAT(found.infinity.value()[1], WithinRel(expected.infinity[1], 1e-10));
    CHECK_THAT(found.horizon.value()[1], WithinRel(expected.horizon[1], 1e-10));
  }
}

TEST_CASE("the spin fluxes' error estimate is honest") {
  for (const Orbit orbit : {Orbit{6.3, 0.1}, {9, 0.6}, {60, 0.85}}) {
    const Fluxes truth = solve_spin_fluxes(orbit, {.tolerance = 1e-10});
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8}) {
      CAPTURE(orbit.p, orbit.e, tolerance);
      const Fluxes slopes = solve_spin_fluxes(orbit, {.tolerance = tolerance});
      CHECK(slopes.error <= tolerance);
      CHECK(flux_error(slopes, truth) < slopes.error);
    }
  }
}

TEST_CASE("the slope of the radial action's flux fits the other two, and is regular at e = 0") {
  const Orbit orbit{9, 0.3};
  const Fluxes slopes = solve_spin_fluxes(orbit, {});
  CHECK_THAT(slopes.energy - orbit_constants(orbit).omega_phi * slopes.angular_momentum,
             WithinRel(0.09 * slopes.eccentric_excess +
                           frequency_shift(orbit) * solve_fluxes(orbit, {}).energy,
                       1e-9));
  const auto excess = [](double e) { return solve_spin_fluxes({9, e}, {}).eccentric_excess; };
  CHECK_THAT(excess(0), WithinRel((4 * excess(1e-3) - excess(2e-3)) / 3, 1e-8));
}

}  // namespace
}  // namespace gsfdb::testing
