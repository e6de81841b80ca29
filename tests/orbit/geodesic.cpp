// The fast geodesic functions, against slow and plain ones.
#include "orbit/geodesic.hpp"

#include <cmath>
#include <numbers>
#include <random>

#include "numerics/cos_sin.hpp"
#include "numerics/jet.hpp"
#include "numerics/simd.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "orbit/secular.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

/// The midpoint rule in chi itself, with many points and extra digits.
Frequencies plain_frequencies(Orbit orbit) {
  const Geodesic<long double> geodesic(orbit.p, orbit.e);
  const int points = 4000;
  long double time = 0;
  long double azimuth = 0;
  long double rate = 0;
  for (int k = 0; k < points; ++k) {
    const auto x = geodesic.at(std::numbers::pi_v<long double> * (k + 0.5L) / points);
    time += x.dt_dchi / points;
    azimuth += x.dphi_dchi / points;
    rate += x.dphi_dchi / x.dt_dchi / points;
  }
  return {static_cast<double>(1 / time), static_cast<double>(azimuth / time),
          static_cast<double>((rate - azimuth / time) / orbit.e / orbit.e)};
}

}  // namespace

TEST_CASE("the frequencies agree with a plain quadrature") {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit;
  for (int k = 0; k < 100; ++k) {
    const double e = 0.05 + 0.94 * unit(random);
    const Orbit orbit{6 + 2 * e + 1e-3 * std::pow(1e8, unit(random)), e};
    CAPTURE(orbit.p, orbit.e);
    const Frequencies fast = orbit_frequencies(orbit);
    const Frequencies plain = plain_frequencies(orbit);
    CHECK_THAT(fast.omega_r, WithinRel(plain.omega_r, 1e-14));
    CHECK_THAT(fast.omega_phi, WithinRel(plain.omega_phi, 1e-14));
    CHECK(std::abs(fast.azimuthal_shift - plain.azimuthal_shift) <
          1e-12 * (std::abs(plain.azimuthal_shift) + chi_mean_dphi_dt(orbit)));
  }
}

TEST_CASE("circular orbits have Kepler's frequency, and the epicyclic one") {
  for (const double p : {6.001, 10.0, 1e6}) {
    const Frequencies circular = orbit_frequencies({p, 0});
    CHECK_THAT(circular.omega_phi, WithinRel(std::pow(p, -1.5), 1e-14));
    CHECK_THAT(circular.omega_r, WithinRel(std::sqrt(p - 6) / (p * p), 1e-14));
    CHECK_THAT(circular.azimuthal_shift,
               WithinRel(orbit_frequencies({p, 1e-9}).azimuthal_shift, 1e-10));
  }
}

TEST_CASE("the measures of error pass a NaN on, wherever it stands") {
  const double nan = std::nan("");
  CHECK(worst_of(1, 3, 2) == 3);
  CHECK(std::isnan(worst_of(nan, 1, 2)));
  CHECK(std::isnan(worst_of(1, nan, 2)));
  CHECK(std::isnan(simd::lane_max(simd::Vector<2>{nan, 1})));
  const Fluxes truth{.energy = 1, .angular_momentum = 1};
  CHECK(std::isnan(flux_error({.energy = nan, .angular_momentum = 1}, truth)));
  CHECK(std::isnan(flux_error({.energy = 1, .angular_momentum = nan}, truth)));
  const std::vector<Harmonic> good{{.radial_cons = 1}};
  const std::vector<Harmonic> bad{{.radial_cons = 1, .torque_diss = nan}};
  CHECK(force_error({10, 0.3}, good, good) == 0);
  CHECK(std::isnan(force_error({10, 0.3}, bad, good)));
  CHECK(std::isnan(force_error({10, 0.3}, good, bad)));
}

TEST_CASE("jets give known Taylor series and gradients") {
  const auto x = Jet<double, 3>::variable(0);
  CHECK((1 / (1 - x)).c == std::array{1.0, 1.0, 1.0, 1.0});
  CHECK(sqrt(1 + x).c == std::array{1.0, 0.5, -0.125, 0.0625});
  CHECK(((2 + x) * (2 + x) * x).derivative().c == std::array{4.0, 8.0, 3.0, 0.0});

  // L^2 = p^2 / (p - 3 - e^2).
  using Gradient = Jet<double, 1, 2>;
  const Geodesic geodesic(Gradient::variable(10, 0), Gradient::variable(0.5, 1));
  const Gradient square = geodesic.angular_momentum * geodesic.angular_momentum;
  CHECK_THAT(square.slope(0), WithinRel(20 / 6.75 - 100 / (6.75 * 6.75), 1e-14));
  CHECK_THAT(square.slope(1), WithinRel(100 / (6.75 * 6.75), 1e-14));
}

TEST_CASE("the inline cosine and sine agree with the C library's") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  double worst = 0;
  for (int k = 0; k < 100000; ++k) {
    const double angle = 2.5 * unit(random) * std::pow(10.0, k % 13);
    const auto [c, s] = cos_sin(angle);
    worst = worst_of(worst, std::abs(c - std::cos(angle)), std::abs(s - std::sin(angle)));
  }
  CHECK(worst < 1e-15);
  CHECK(cos_sin(0).cos == 1);
  CHECK(cos_sin(-1e-200).sin == -1e-200);
}

}  // namespace gsfdb::testing
