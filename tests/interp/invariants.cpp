// The served redshift and amplitudes, on made-up data whose exact values are known everywhere.
#include <gsfdb/model.hpp>

#include <cmath>
#include <random>

#include "interp/opening/build_tables.hpp"
#include "numerics/worst.hpp"
#include "orbit/frequencies.hpp"
#include "orbit/multipole_series.hpp"
#include "tests/interp/toy_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

constexpr store::Chart chart{0.3, 60, 0.7};

/// A time average, as the real one is.
double toy_u1(Orbit orbit) {
  return -orbit_constants(orbit).omega_phi * std::sqrt(orbit.p) /
         (1 - 3 / orbit.p + orbit.e * orbit.e);
}

/// Like the solver, it leaves out the terms below `cutoff`, so that the ranges of k differ.
Multipoles toy_multipoles(Orbit orbit, double cutoff) {
  Multipoles multipoles{.series = {}, .error = 10 * cutoff};
  const double ratio = 0.5 * orbit.e * (1 + 1 / orbit.p);
  for (int l = 2; l <= 3; ++l) {
    for (int m = 0; m <= l; ++m) {
      const double size = std::pow(orbit.p, -0.5 * l) * (m == 0 ? orbit.e : 1);
      const int reach = static_cast<int>(std::log(cutoff) / std::log(ratio));
      MultipoleSeries& series = multipoles.series.emplace_back(MultipoleSeries{l, m, -reach, {}});
      for (int k = -reach; k <= reach; ++k) {
        series.coefficients.push_back(
            std::polar(size * std::pow(ratio, std::abs(k)), k + 3 * m / orbit.p));
      }
    }
  }
  return multipoles;
}

Model toy_model(store::GridShape shape) {
  store::Contents contents = toy_contents(chart, shape, {4, 4}, 1e-3);
  contents.has_redshift = true;
  contents.amplitude_shape = shape;
  contents.amplitude_l_max = 3;
  for (const Orbit orbit : store::node_orbits(chart, shape)) {
    contents.forces[contents.amplitudes.size()].redshift = toy_u1(orbit);
    contents.amplitudes.push_back(toy_multipoles(orbit, 1e-9));
  }
  return Model(detail::build_tables(contents));
}

/// The corners, then seeded orbits.
std::vector<Orbit> some_orbits() {
  std::vector<Orbit> orbits{{6.3, 0}, {7.7, 0.7}, {60, 0}, {60, 0.7}};
  std::mt19937 random(8);
  std::uniform_real_distribution<double> unit;
  for (int k = 0; k < 60; ++k) {
    const double e = 0.7 * unit(random);
    orbits.push_back({6 + 2 * e + 0.3 * std::pow(170, unit(random)), e});
  }
  return orbits;
}

}  // namespace

TEST_CASE("U0 agrees with the reference values, and with 1 / sqrt(1 - 3 / r) on a circle") {
  for (const Row& row : reference_table("redshifts.tsv")) {
    CHECK_THAT(geodesic_clocks(orbit_of(row)).u0.value(), WithinRel(row.at("U0"), 1e-12));
  }
  CHECK_THAT(geodesic_clocks({6.01, 0}).u0.value(), WithinRel(1 / std::sqrt(1 - 3 / 6.01), 1e-14));
}

TEST_CASE("the redshift and the amplitudes converge, and their estimates hold") {
  const auto [shape, bar] =
      GENERATE(std::pair{store::GridShape{10, 7}, 3e-2}, std::pair{store::GridShape{24, 16}, 3e-6});
  const Model model = toy_model(shape);
  double worst_estimate = 0;
  for (const Orbit orbit : some_orbits()) {
    CAPTURE(shape.along_p, orbit.p, orbit.e);
    const Redshift redshift = model.redshift(orbit);
    CHECK(std::abs(redshift.u1 / toy_u1(orbit) - 1) < redshift.error);
    CHECK_THAT(redshift.z1, WithinRel(-redshift.u1 / (redshift.u0 * redshift.u0), 1e-14));
    const Multipoles served = model.multipoles(orbit, 3);
    CHECK(amplitude_error(orbit, served, toy_multipoles(orbit, 1e-14)) < served.error);
    worst_estimate = worst_of(worst_estimate, redshift.error, served.error);
  }
  CHECK(worst_estimate < bar);
}

TEST_CASE("the redshift's derivatives are those of its values") {
  const Model model = toy_model({10, 7});
  const double h = 1e-5;
  for (const Orbit orbit : {Orbit{6.9, 0.2}, {10, 0.01}, {40, 0.65}}) {
    const RedshiftDerivatives exact = model.redshift_derivatives(orbit);
    for (const auto& [slopes, step] : {std::pair{exact.d_dp, Orbit{h, 0}}, {exact.d_de, {0, h}}}) {
      const Redshift ahead = model.redshift({orbit.p + step.p, orbit.e + step.e});
      const Redshift behind = model.redshift({orbit.p - step.p, orbit.e - step.e});
      CHECK_THAT(slopes.u0, WithinRel((ahead.u0 - behind.u0) / (2 * h), 1e-6));
      CHECK_THAT(slopes.u1, WithinRel((ahead.u1 - behind.u1) / (2 * h), 1e-6));
      CHECK_THAT(slopes.z1, WithinRel((ahead.z1 - behind.z1) / (2 * h), 1e-6));
    }
  }
}

TEST_CASE("a circular orbit has only n = 0, and no m = 0") {
  const Amplitudes amplitudes = toy_model({10, 7}).amplitudes({10, 0}, 3);
  CHECK(amplitudes.modes.size() == 5);
  for (const ModeAmplitude& mode : amplitudes.modes) CHECK((mode.n == 0 && mode.m > 0));
}

TEST_CASE("a model says what it lacks, and refuses what lies past its limits") {
  const Model plain(detail::build_tables(toy_contents(chart, {4, 4}, {4, 4}, 1e-3)));
  CHECK_FALSE(plain.has_redshift());
  CHECK(plain.amplitude_l_max() == 0);
  CHECK_THROWS_WITH(plain.redshift({10, 0.1}), Contains("holds no redshift"));
  CHECK_THROWS_WITH(plain.amplitudes({10, 0.1}), Contains("holds no waveform amplitudes"));

  const Model model = toy_model({4, 4});
  CHECK(model.multipoles({10, 0.1}, 2).series.size() == 3);
  CHECK_THROWS_WITH(model.multipoles({10, 0.1}, 4), Contains("lmax = 4") && Contains("[2, 3]"));
  CHECK_THROWS_AS(model.multipoles({10, 0.1}, 1), std::domain_error);
  CHECK_THROWS_AS(model.multipoles({10, 0.8}, 3), std::domain_error);
  CHECK_THROWS_AS(model.redshift({6, 0}), std::domain_error);
}

}  // namespace gsfdb::testing
