// The two forms of the waves, on made-up series.
#include "orbit/multipole_series.hpp"

#include <cmath>
#include <random>

#include "orbit/geodesic.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

using Complex = std::complex<double>;

/// For l = 2. The multipole m = 0 is left at zero, since its static mode would be lost.
Multipoles seeded_multipoles() {
  std::mt19937 random(5);
  std::normal_distribution<double> normal;
  Multipoles multipoles{{{2, 0, 0, {0}}, {2, 1, -4, {}}, {2, 2, -2, {}}}, 1e-11};
  for (int k = 0; k < 14; ++k) {
    multipoles.series[1 + k % 2].coefficients.push_back({normal(random), normal(random)});
  }
  return multipoles;
}

}  // namespace

TEST_CASE("the series in n and in k give the same wave, and convert back") {
  const Orbit orbit = GENERATE(Orbit{10, 0}, Orbit{10, 0.5}, Orbit{6.62, 0.3}, Orbit{30, 0.7});
  CAPTURE(orbit.p, orbit.e);
  const Multipoles multipoles = seeded_multipoles();
  const Amplitudes amplitudes = to_amplitudes(orbit, multipoles);

  // t and phi at one phase, by the midpoint rule.
  const double chi = 2.1;
  const int steps = 100'000;
  double t = 0;
  double phi = 0;
  for (int j = 0; j < steps; ++j) {
    const auto point = Geodesic(orbit.p, orbit.e).at(chi * (j + 0.5) / steps);
    t += point.dt_dchi * chi / steps;
    phi += point.dphi_dchi * chi / steps;
  }
  const OrbitConstants constants = orbit_constants(orbit);
  Complex miss;
  for (const auto& [l, m, n, value] : amplitudes.modes) {
    miss += value * std::polar(1.0, -(m * constants.omega_phi + n * constants.omega_r) * t);
  }
  for (const MultipoleSeries& series : multipoles.series) {
    int k = series.first_k;
    for (const Complex a : series.coefficients)
      miss -= a * std::polar(1.0, k++ * chi - series.m * phi);
  }
  CHECK(std::abs(miss) < 1e-7);
  CHECK(amplitude_error(orbit, to_multipoles(orbit, amplitudes, 2, 1e-9), multipoles) < 1e-9);
}

TEST_CASE("the amplitude error of a series in k is the root sum square over n") {
  const Orbit orbit{8, 0.6};
  const Multipoles truth = seeded_multipoles();
  Multipoles change = truth;
  change.series[1] = {2, 1, 2, {0.01}};
  change.series[2].coefficients = {0};
  Multipoles trial = truth;
  trial.series[1].coefficients.back() += 0.01;
  const auto size = [&](const Multipoles& multipoles) {
    double sum = 0;
    for (const ModeAmplitude& mode : to_amplitudes(orbit, multipoles).modes)
      sum += std::norm(mode.value);
    return std::sqrt(sum);
  };
  CHECK_THAT(amplitude_error(orbit, trial, truth), WithinRel(size(change) / size(truth), 1e-8));

  trial.series[2].coefficients[0] = std::nan("");
  CHECK(std::isnan(amplitude_error(orbit, trial, truth)));
  trial.series.pop_back();
  CHECK_THROWS_AS(amplitude_error(orbit, trial, truth), std::invalid_argument);
}

}  // namespace gsfdb::testing
