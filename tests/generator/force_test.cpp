// The default solver against published and independent values, and against itself.
#include <cmath>
#include <limits>
#include <numbers>

#include "generator/solve.hpp"
#include "orbit/force_series.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

using generator::ForceSolution;
using generator::solve_force;
using std::numbers::pi;

constexpr Orbit paper_orbit{.p = 7, .e = 0.2};

const ForceSolution& paper_solution() {
  static const ForceSolution solution = solve_force(paper_orbit, {.threads = 2});
  return solution;
}

auto along(Orbit orbit, const std::vector<Harmonic>& harmonics) {
  return [orbit, &harmonics](double chi) { return force_from_harmonics(orbit, harmonics, chi); };
}

void check_against_reference(const Row& reference, double tolerance) {
  const Orbit orbit = orbit_of(reference);
  CAPTURE(orbit.p, orbit.e, tolerance);
  const ForceSolution solution = solve_force(orbit, {.tolerance = tolerance, .threads = 2});
  const double error = reference_force_error(orbit, along(orbit, solution.harmonics));
  CHECK(error < tolerance);
  CHECK(solution.error <= tolerance);
  CHECK(error < solution.error + reference.at("force_error"));
  CHECK_THAT(solution.alpha, WithinRel(reference.at("alpha"), 1e-11));
}

void check_against_reference(Orbit orbit, double tolerance) {
  check_against_reference(reference_orbit(orbit), tolerance);
}

Redshift solve_redshift(Orbit orbit, double tolerance = 1e-7) {
  return solve_force(orbit,
                     {.tolerance = tolerance, .threads = 2, .goal = generator::Goal::redshift})
      .redshift;
}

void check_redshift(Orbit orbit, double u1, double reference_error) {
  CAPTURE(orbit.p, orbit.e);
  const Redshift redshift = solve_redshift(orbit);
  const double error = std::abs(redshift.u1 / u1 - 1);
  CHECK(redshift.error <= 1e-7);
  CHECK(error <= redshift.error + reference_error);
}

}  // namespace

TEST_CASE("the tolerance is met on the cheap reference orbits") {
  for (const Orbit orbit :
       {Orbit{6.02, 0}, {10, 0}, {50, 0}, {12, 0.001}, {10, 0.1}, {90, 0.1}, {7, 0.2}, {10, 0.5}}) {
    check_against_reference(orbit, 1e-6);
  }
  check_against_reference({90, 0.1}, 1e-8);
}

TEST_CASE("an orbit on a resonance gets the right force") {
  const Orbit orbit{.p = 8.088176080657956, .e = 0.3};
  const OrbitConstants constants = orbit_constants(orbit);
  REQUIRE_THAT(constants.omega_phi / constants.omega_r, WithinAbs(2, 1e-14));
  check_against_reference(orbit, 1e-6);
}

TEST_CASE("the tolerance is met on all reference orbits", "[.slow]") {
  for (const Row& row : reference_table("orbits.tsv")) check_against_reference(orbit_of(row), 1e-6);
  for (const Orbit orbit : {Orbit{7, 0.2}, {10, 0.5}, {90, 0.1}})
    check_against_reference(orbit, 1e-8);
}

TEST_CASE("the tolerance is met at p = 200 and at e = 0.9") {
  for (const Row& row : reference_table("outer_orbits.tsv")) check_against_reference(row, 1e-6);
}

TEST_CASE("the tolerance is met at high e beside the separatrix", "[.slow]") {
  for (const Orbit orbit : {Orbit{7.82, 0.9}, {7.002, 0.5}}) {
    CAPTURE(orbit.p, orbit.e);
    const ForceSolution solution = solve_force(orbit, {.tolerance = 3e-6, .threads = 2});
    const ForceSolution finer =
        solve_force(orbit, {.tolerance = 5e-7, .threads = 2, .window_rate = 0.3});
    CHECK(solution.error <= 3e-6);
    CHECK(force_error(orbit, solution.harmonics, finer.harmonics) < solution.error);
  }
}

TEST_CASE("the redshift of circular orbits has its published values") {
  for (const Row& row : reference_table("circular_redshifts.tsv")) {
    check_redshift({row.at("r0"), 0}, row.at("U1"), 0);
  }
}

TEST_CASE("the redshift of eccentric orbits agrees with a separate solver") {
  for (const Row& row : reference_table("redshifts.tsv")) {
    check_redshift(orbit_of(row), row.at("U1"), row.at("error"));
  }
}

TEST_CASE("a solve for the force gives the redshift too") {
  const Row row = reference_table("redshifts.tsv").at(2);
  REQUIRE(row.at("p") == paper_orbit.p);
  const auto [u0, u1, z1, error] = paper_solution().redshift;
  CHECK(error < 1e-6);
  CHECK_THAT(u0, WithinRel(row.at("U0"), 1e-12));
  CHECK_THAT(u1, WithinRel(row.at("U1"), error));
  CHECK_THAT(z1, WithinRel(-row.at("U1") / std::pow(row.at("U0"), 2), error));
}

TEST_CASE("the command prints the redshift, and warns of a missed tolerance") {
  const Row reference = reference_table("redshifts.tsv").at(1);
  const std::vector<Row> rows = gsfdb_rows("solve --p 10 --e 0.1 --show redshift --tol 1e-7");
  REQUIRE(rows.size() == 1);
  CHECK_THAT(rows[0].at("U0"), WithinRel(reference.at("U0"), 1e-12));
  CHECK_THAT(rows[0].at("U1"), WithinRel(reference.at("U1"), 1e-7));
  CHECK_THAT(rows[0].at("z1"),
             WithinRel(-reference.at("U1") / std::pow(reference.at("U0"), 2), 1e-7));
  CHECK(rows[0].at("error") <= 1e-7);
  const Outcome too_fine = run_gsfdb("solve --p 10 --e 0 --show redshift --tol 1e-14 --format csv");
  CHECK(too_fine.status == 0);
  CHECK_THAT(too_fine.out, Contains("p,e,U0,U1,z1,error\n"));
  CHECK_THAT(too_fine.err, Contains("redshift error"));
}

TEST_CASE("the redshift on a resonance continues that of its neighbours") {
  const Orbit orbit{.p = 8.088176080657956, .e = 0.3};
  // The cubic through four orbits that are far enough off to need no more than doubles.
  double expected = 0;
  double uncertainty = 0;
  for (const auto& [step, weight] : {std::pair{-2, -1}, {-1, 4}, {1, 4}, {2, -1}}) {
    const Redshift beside = solve_redshift({orbit.p + 0.02 * step, orbit.e}, 2e-8);
    expected += weight * beside.u1 / 6;
    uncertainty += std::abs(weight) * beside.error / 6;
  }
  check_redshift(orbit, expected, uncertainty);
}

TEST_CASE("the force agrees with the paper's four large tables", "[.slow]") {
  for (const Row& row : reference_table("paper_forces.tsv")) {
    if (row.at("chi_over_pi") != 0) continue;
    const Orbit orbit = orbit_of(row);
    CAPTURE(orbit.p, orbit.e);
    const ForceSolution solution = solve_force(orbit, {.tolerance = 1e-8, .threads = 2});
    CHECK(paper_force_miss(orbit, along(orbit, solution.harmonics), 0) < 1);
  }
}

TEST_CASE("the force agrees with the paper's table for p = 7, e = 0.2") {
  // Osburn et al. (2014), arXiv:1409.4419, Table II: Ft_cons, Ft_diss, Fr_cons, Fr_diss.
  const double table[5][4] = {{0, -4.06328e-3, 3.35760e-2, 0},
                              {8.6473e-4, -2.15691e-3, 2.909881e-2, 4.734956e-3},
                              {8.28613e-4, -2.5168e-4, 2.125032e-2, 3.204189e-3},
                              {4.60749e-4, -1.1241e-5, 1.590147e-2, 9.63378e-4},
                              {0, -3.4613e-5, 1.40888e-2, 0}};
  for (int k = 0; k < 5; ++k) {
    const Force f = force_from_harmonics(paper_orbit, paper_solution().harmonics, k * pi / 4);
    CHECK_THAT(f.conservative.t, WithinAbs(table[k][0], 1e-5 * table[1][0]));
    CHECK_THAT(f.dissipative.t, WithinAbs(table[k][1], 1e-5 * -table[0][1]));
    CHECK_THAT(f.conservative.r, WithinAbs(table[k][2], 1e-5 * table[0][2]));
    CHECK_THAT(f.dissipative.r, WithinAbs(table[k][3], 1e-5 * table[1][3]));
  }
}

TEST_CASE("each regularized mode agrees with a separate solver") {
  const std::vector<Row> rows = reference_table("modes_p7_e0.2.tsv");
  REQUIRE(paper_solution().modes.size() > 12);
  for (std::size_t l = 0; l <= 12; ++l) {
    CAPTURE(l);
    const Force f = force_from_harmonics(paper_orbit, paper_solution().modes[l], pi / 4);
    const auto near = [&](const char* column) {
      return WithinAbs(rows[l].at(column), 3e-10 + 1e-7 * std::abs(rows[l].at(column)));
    };
    CHECK_THAT(f.conservative.t, near("Ft_cons"));
    CHECK_THAT(f.dissipative.t, near("Ft_diss"));
    CHECK_THAT(f.conservative.r, near("Fr_cons"));
    CHECK_THAT(f.dissipative.r, near("Fr_diss"));
  }
}

TEST_CASE("the conservative residual falls as the sixth power of l'") {
  const Orbit orbit{.p = 10, .e = 0.1};
  const ForceSolution solution = solve_force(orbit, {.tolerance = 2e-9, .threads = 2});
  const int last = static_cast<int>(solution.modes.size()) - 1;
  REQUIRE(last >= 12);
  const auto mode = [&](int l) {
    return force_from_harmonics(orbit, solution.modes[l], 1).conservative;
  };
  const double span = std::log((last + 0.5) / (last - 1.5));
  CHECK_THAT(std::log(mode(last - 2).t / mode(last).t) / span, WithinAbs(6, 0.7));
  CHECK_THAT(std::log(mode(last - 2).r / mode(last).r) / span, WithinAbs(6, 0.7));
}

TEST_CASE("another window gives the same force") {
  const ForceSolution other = solve_force(paper_orbit, {.threads = 2, .window_rate = 0.6});
  const double distance = force_error(paper_orbit, other.harmonics, paper_solution().harmonics);
  CHECK(distance > 0);
  CHECK(distance < 1e-6);
  // Single modes have no tail fit in them, so they agree far better.
  CHECK(force_error(paper_orbit, other.modes[2], paper_solution().modes[2]) < 1e-7);
}

TEST_CASE("the result does not depend on the number of threads") {
  const ForceSolution serial = solve_force(paper_orbit, {.threads = 1});
  CHECK(force_error(paper_orbit, serial.harmonics, paper_solution().harmonics) == 0);
  CHECK(serial.error == paper_solution().error);
}

TEST_CASE("local dissipation and both kinds of flux balance") {
  const Orbit orbit{.p = 15, .e = 0.3};
  const ForceSolution solution =
      solve_force(orbit, {.tolerance = 1e-7, .threads = 2, .with_fluxes = true});
  const Fluxes fluxes = generator::solve_fluxes(orbit, {.tolerance = 1e-11});
  const Dissipation local = mean_dissipation(orbit, solution.harmonics);
  CHECK_THAT(local.work, WithinRel(fluxes.energy, 1e-7));
  CHECK_THAT(local.torque, WithinRel(fluxes.angular_momentum, 1e-7));
  const Fluxes lorenz = solution.fluxes.value_or(Fluxes{});
  CHECK(flux_error(lorenz, fluxes) < 1e-9);
  CHECK(flux_error(lorenz, fluxes) < 3 * lorenz.error);
  CHECK_THAT(lorenz.energy_horizon, WithinRel(fluxes.energy_horizon, 1e-6));
}

TEST_CASE("alpha on a circular orbit has its closed form") {
  for (const double r : {6.5, 30.0, 1000.0}) {
    CHECK_THAT(solve_force({r, 0}, {.tolerance = 1e-3}).alpha,
               WithinRel(1 / std::sqrt(r * (r - 3)), 1e-10));
  }
}

TEST_CASE("the parts that vanish with e keep their digits") {
  const auto per_e = [](double e) {
    const Force f = force_from_harmonics({12, e}, solve_force({12, e}, {}).harmonics, pi / 2);
    return std::pair{f.conservative.t / e, f.dissipative.r / e};
  };
  const auto [t, r] = per_e(1e-4);
  for (const double e : {1e-8, 1e-200}) {
    const auto [small_t, small_r] = per_e(e);
    CHECK_THAT(small_t, WithinRel(t, 2e-6));
    CHECK_THAT(small_r, WithinRel(r, 2e-6));
  }
}

TEST_CASE("the dipole alone has the force's kink") {
  // Omega_phi = 2 Omega_r here. A kink shows in the fifth difference, which is tiny without one.
  const auto fifth_difference = [](auto solve) {
    double sum = 0;
    for (const auto& [step, weight] :
         {std::pair{-5, -1}, {-3, 5}, {-1, -10}, {1, 10}, {3, -5}, {5, 1}}) {
      sum += weight * solve(Orbit{8.088176080657956 + 0.01 * step, 0.3}).harmonics[1].radial_diss;
    }
    return sum;
  };
  const double dipole = fifth_difference([](Orbit o) { return generator::solve_dipole(o, 1e-6); });
  const double whole =
      fifth_difference([](Orbit o) { return solve_force(o, {.tolerance = 1e-3, .threads = 2}); });
  CHECK_THAT(dipole, WithinRel(whole, 0.2));
}

TEST_CASE("a tolerance that cannot be met is reported as missed") {
  const Orbit orbit{.p = 10, .e = 0};
  const ForceSolution solution = solve_force(orbit, {.tolerance = 1e-14});
  CHECK(solution.error > 1e-14);
  CHECK(reference_force_error(orbit, along(orbit, solution.harmonics)) < 1e-9);
}

TEST_CASE("orbits and settings past the limits are refused by name") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(solve_force({6.5, 0.4}, {}), Contains("p = 6.5") && Contains("6.8"));
  CHECK_THROWS_WITH(solve_force({10, 1}, {}), Contains("e = 1"));
  CHECK_THROWS_WITH(solve_force({10, 0.95}, {}), Contains("[0, 0.9]"));
  CHECK_THROWS_WITH(solve_force({1.5e10, 0.1}, {}), Contains("units of M"));
  CHECK_THROWS_AS(solve_force({nan, 0.1}, {}), std::domain_error);
  CHECK_THROWS_AS(solve_force({10, nan}, {}), std::domain_error);
  CHECK_THROWS_AS(solve_force({10, 0.1}, {.tolerance = 0}), std::domain_error);
  CHECK_THROWS_AS(solve_force({10, 0.1}, {.threads = 0}), std::domain_error);
}

}  // namespace gsfdb::testing
