// Equations that the solver does not use must hold all the same.
// They are those of Osburn et al. (2014), arXiv:1409.4419, Sec. II D 1 and 2.
#include <gsl/gsl_block.h>

#include <complex>
#include <limits>
#include <random>

#include "generator/lorenz/gauge.hpp"
#include "generator/lorenz/scalar_modes.hpp"
#include "generator/numerics/harmonic_sum.hpp"
#include "generator/numerics/legendre.hpp"
#include "generator/numerics/taylor.hpp"
#include "generator/windowed/windowed.hpp"
#include "numerics/worst.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::generator {
namespace {

using Z = std::complex<double>;

/// The sum of the terms, over the largest.
double residual(std::initializer_list<Z> terms) {
  Z sum = 0;
  double largest = 1e-300;
  for (const Z& term : terms) {
    sum += term;
    largest = std::max(largest, std::abs(term));
  }
  return std::abs(sum) / largest;
}

struct Wave : Amplitude {
  Z box;  // (-d^2/dt^2 + d^2/dr*^2) of it.
};

/// A random solution of the constrained system, with its other amplitudes from the gauge
/// conditions.
template <int K>
std::array<Wave, amplitude_count(K)> random_solution(int l, double omega, double r,
                                                     std::mt19937& random) {
  const RadialSystem<K> system(lorenz_equation<K>(l));
  const double step = 0.1 * (r - 2) / (l + 1 + std::abs(omega) * r);
  Columns<double, 2 * K, 1> start;
  for (int i = 0; i < 2 * K; ++i)
    start[0][i] = std::normal_distribution()(random) * (i < K ? 1 : 0.1);
  TaylorSeries<double, K, 1> series(system);
  series.expand(omega, r, step, start, 1e-17);
  const auto at = [&](double x) {
    auto state = series.at(x)[0];
    for (int i = K; i < 2 * K; ++i) state[i] /= step;
    return GaugeConditions<K>(system, l, r + x * step).amplitudes(omega, state);
  };
  std::array<Wave, amplitude_count(K)> waves;
  for (int a = 0; a < amplitude_count(K); ++a) {
    const auto difference = [&](int order) {
      const double h = 0.05;
      return (8 * (at(h)[a].c[order] - at(-h)[a].c[order]) - at(2 * h)[a].c[order] +
              at(-2 * h)[a].c[order]) /
             (12 * h * step);
    };
    const Z phase = is_divided_by_i(K, a) ? Z(0, 1) : Z(1);
    const double value = at(0)[a].c[0];
    const double slope = difference(0);
    const double f = 1 - 2 / r;
    waves[a] = {{phase * value, phase * Z(0, -omega) * value, phase * slope},
                phase * (omega * omega * value + f * f * difference(1) + 2 * f / (r * r) * slope)};
  }
  return waves;
}

/// Eq. (2.20), without its source.
void check_even_equations(const std::array<Wave, 7>& h, double lambda, double r) {
  const auto& [tt, tr, rr, k, jt, jr, g] = h;
  const double f = 1 - 2 / r;
  const double r2 = r * r, r3 = r * r2, r4 = r2 * r2;
  const double n = lambda + 1;
  for (const double miss : {
           residual({tt.box, 2 * (r - 4) * f / r2 * tt.d_dr, 4 * f / r2 * tr.d_dt,
                     2 * (3 - 2 * r) * f * f / r4 * rr.value, 4 * f * f / r3 * k.value,
                     (2 - 2 * n * r2 * f) / r4 * tt.value}),
           residual({tr.box, 2 * f * f / r * tr.d_dr, 2 * f / r2 * rr.d_dt, 2 / (r2 * f) * tt.d_dt,
                     4 * n * f / r3 * jt.value,
                     -(4 * (1 - r) * (1 - r) + 2 * lambda * r2 * f) / r4 * tr.value}),
           residual({rr.box, 2 * f / r * rr.d_dr, 4 / (r2 * f) * tr.d_dt,
                     2 * (3 - 2 * r) / (r4 * f * f) * tt.value, 4 * (r - 3) / r3 * k.value,
                     8 * n * f / r3 * jr.value,
                     (2 * (r - 1) * (7 - 3 * r) - 2 * lambda * r2 * f) / r4 * rr.value}),
           residual({jt.box, -2 * f / r2 * jt.d_dr, 2 * f / r2 * jr.d_dt, 2 * f * f / r * tr.value,
                     -2 * f * (f + lambda) / r2 * jt.value}),
           residual({jr.box, 2 * f / r2 * jr.d_dr, 2 / (r2 * f) * jt.d_dt, 2 * f * f / r * rr.value,
                     -2 * f / r * k.value, 2 * lambda * f / r * g.value,
                     -2 * f * (2 * f + n) / r2 * jr.value}),
           residual({k.box, 2 * f * f / r * k.d_dr, -2 * (3 - r) * f * f / r3 * rr.value,
                     2 / r3 * tt.value, -4 * n * f * f / r3 * jr.value,
                     -2 * f * (2 * f + lambda) / r2 * k.value}),
           residual({g.box, 2 * f * f / r * g.d_dr, 4 * f * f / r3 * jr.value,
                     -2 * lambda * f / r2 * g.value}),
       }) {
    CHECK(miss < 1e-7);
  }
}

/// Eq. (2.21), without its source.
void check_odd_equations(const std::array<Wave, 3>& h, double lambda, double r) {
  const auto& [ht, hr, h2] = h;
  const double f = 1 - 2 / r;
  const double r2 = r * r, r3 = r * r2;
  CHECK(residual({ht.box, -2 * f / r2 * ht.d_dr, 2 * f / r2 * hr.d_dt,
                  -2 * f * (f + lambda) / r2 * ht.value}) < 1e-7);
  CHECK(residual({hr.box, 2 * f / r2 * hr.d_dr, 2 / (r2 * f) * ht.d_dt,
                  2 * lambda * f / r3 * h2.value,
                  2 * f * (4 - 3 * r - lambda * r) / r3 * hr.value}) < 1e-7);
  CHECK(residual({h2.box, -2 * f * f / r * h2.d_dr, 4 * f * f / r * hr.value,
                  2 * f * (r - 4 - lambda * r) / r3 * h2.value}) < 1e-7);
}

double gauge_residual(const PointField& h, int l, int m, double r) {
  const double f = 1 - 2 / r;
  const double spread = 2 * (r - 1) / (r * r);
  const double lambda = (l + 2) * (l - 1) / 2.0;
  if ((l + m) % 2 != 0) {
    return residual({f * h[odd::h_r].d_dr, -h[odd::h_t].d_dt / f, spread * h[odd::h_r].value,
                     -lambda / (r * r) * h[odd::h_2].value});
  }
  const auto& [tt, tr, rr, k, jt, jr, g] = h;
  const double angular = l * (l + 1) / (r * r);
  return worst_of(residual({f * tr.d_dr, -f / 2 * rr.d_dt, -k.d_dt, -tt.d_dt / (2 * f),
                            spread * tr.value, -angular * jt.value}),
                  residual({-tr.d_dt / f, f / 2 * rr.d_dr, -k.d_dr, tt.d_dr / (2 * f),
                            spread * rr.value, -2 / r * k.value, -angular * jr.value}),
                  l == 0 ? 0
                         : residual({f * jr.d_dr, -jt.d_dt / f, -f / 2 * rr.value,
                                     tt.value / (2 * f), spread * jr.value, -lambda * g.value}));
}

}  // namespace

TEST_CASE("solutions of the constrained systems obey the ten unconstrained equations") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 30; ++trial) {
    const int l = 2 + trial % 12;
    const double omega = trial == 0 ? 0 : unit(random) - 0.5;
    const double r = 3 + 30 * unit(random);
    CAPTURE(l, omega, r);
    const double lambda = (l + 2) * (l - 1) / 2.0;
    check_even_equations(random_solution<even_fields>(l, omega, r, random), lambda, r);
    check_odd_equations(random_solution<odd_fields>(l, omega, r, random), lambda, r);
  }
}

// For l <= 1 nothing imposes them: they hold only if the source is conserved and rightly summed.
TEST_CASE("the field at the particle obeys the gauge conditions") {
  SourceQuadrature quadrature({.p = 9, .e = 0.4});
  const FieldPoints points(quadrature.trajectory(), 5);
  WindowedSolver solver(quadrature, {.tolerance = 1e-8});
  for (int l = 0; l <= 3; ++l) {
    for (int m = 0; m <= l; ++m) {
      const Multipole multipole = solver(points, std::array{MultipoleIndex{l, m}})[0];
      for (int j = 0; j < points.size(); ++j) {
        CAPTURE(l, m, j);
        const double r = points.samples()[j].r;
        CHECK(gauge_residual(multipole.conservative[j], l, m, r) < 1e-8);
        CHECK(gauge_residual(multipole.dissipative[j], l, m, r) < 1e-8);
      }
    }
  }
}

TEST_CASE("the even dipole is pure gauge, so it adds nothing to the redshift") {
  // The first orbit is on a resonance, and the second needs a wide type too.
  for (const Orbit orbit : {Orbit{8.088176080657956, 0.3}, {300, 0.2}}) {
    SourceQuadrature quadrature(orbit);
    const FieldPoints points(quadrature.trajectory(), 20);
    ScalarModes modes(points);
    modes.add(WindowedSolver(quadrature, {})(points, std::array{MultipoleIndex{1, 1}}), 1);
    double mean = 0;
    double size = 0;
    for (const std::vector<double>& mode : modes.potential()) {
      for (int j = 0; j < points.size(); ++j) {
        const double term = mode[j] * points.samples()[j].weight / points.samples()[j].u_t;
        mean += term;
        size += std::abs(term);
      }
    }
    CHECK(std::abs(mean) < 1e-8 * size);
  }
}

TEST_CASE("a tapered source gives the same integral from fewer nodes") {
  std::size_t tapered_nodes = 0;
  std::size_t whole_nodes = 0;
  for (const Orbit orbit : {Orbit{7.82, 0.9}, {10, 0.9}, {9, 0.75}, {200, 0.9}}) {
    SourceQuadrature quadrature(orbit);
    const int l = 12;
    const int m = 8;
    const double slope = 0.25 * (l + 2);
    const double fastest = quadrature.stationary_range(m).second;
    for (const double share : {-1.0, -0.4, 0.3, 0.7, 1.0, 1.5, 2.5}) {
      const int n = static_cast<int>(share * fastest);
      CAPTURE(orbit.p, orbit.e, n);
      const double omega = quadrature.trajectory().omega(m, n);
      // A windowed wave, for a field point at three times the periapsis.
      const auto integral = [&](const PhasedSamples<Pack>& nodes,
                                const std::vector<double>& taper) {
        double sum = 0;
        for (int j = 0; j < std::ssize(taper); ++j) {
          const auto& x = nodes[j];
          const double u = slope * std::log(x.r * (1 + orbit.e) / (3 * orbit.p));
          sum += taper[j] * x.weight * std::erfc(u) * std::cos(n * x.mean_anomaly + m * x.lag) *
                 std::cos(omega * (x.r + 2 * std::log(x.r - 2))) * x.u_t / x.r;
        }
        return sum;
      };
      std::vector<double> taper;
      const auto& nodes = quadrature.tapered_nodes(l, m, n, n, slope, 1e-12, taper);
      const int count = quadrature.node_count(l, m, n, n, slope, 1e-12);
      CHECK_THAT(integral(nodes, taper),
                 testing::WithinAbs(
                     integral(quadrature.nodes(2 * count), std::vector<double>(2 * count, 1)),
                     1e-12 / orbit.p));
      tapered_nodes += taper.size();
      whole_nodes += count;
    }
  }
  CHECK(2 * tapered_nodes < whole_nodes);
}

TEST_CASE("an error in GSL is an exception, and does not abort the process") {
  CHECK_THROWS_WITH(spherical_harmonic(2, 1, 1.5), testing::Contains("domain error"));
  CHECK_THROWS_AS(allocate_gsl(gsl_block_alloc, std::size_t{1} << 58), std::bad_alloc);
}

TEST_CASE("a NaN is never taken for a small error") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const SampledForce good(3, {1, 1, 1, 1});
  SampledForce bad = good;
  bad[1][r_cons] = nan;
  CHECK(std::isnan(sampled_error(bad, good)));
  CHECK(std::isnan(sampled_error(good, bad)));
  CHECK(std::isnan(sum_over_harmonics(1, {0, 2}, [&](int first_n) {
    return from_lanes<Pack>([&](int k) { return first_n + k > 0 && k % 2 == 0 ? nan : 0; });
  })));
}

}  // namespace gsfdb::generator
