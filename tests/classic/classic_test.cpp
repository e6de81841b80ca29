
#include "generator/classic/runge_kutta.hpp"
#include "generator/classic/static_modes.hpp"
#include "generator/solve.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::generator::classic {
namespace {

/// On the resonance omega_phi = 2 omega_r.
constexpr Orbit resonant{8.088176080657956, 0.3};

ForceSolution solve(Orbit orbit, double tolerance, Method method, int threads = 2) {
  return solve_force(
      orbit, {.tolerance = tolerance, .method = method, .threads = threads, .with_fluxes = true});
}

double reference_error(Orbit orbit, const ForceSolution& solution) {
  return testing::reference_force_error(
      orbit, [&](double chi) { return force_from_harmonics(orbit, solution.harmonics, chi); });
}

/// The force error that the first `count` scalar modes of `trial` would cause in `truth`. Unlike a
/// comparison of the totals, it is free of the fitted tails.
double mode_error(Orbit orbit, const ForceSolution& trial, const ForceSolution& truth, int count) {
  std::vector<Harmonic> changed = truth.harmonics;
  for (int l = 0; l < count; ++l) {
    for (const auto& [mode, sign] : {std::pair(trial.modes.at(l), 1), {truth.modes.at(l), -1}}) {
      changed.resize(std::max(changed.size(), mode.size()));
      for (std::size_t n = 0; n < mode.size(); ++n) {
        for (const auto part : {&Harmonic::radial_cons, &Harmonic::radial_diss,
                                &Harmonic::torque_cons, &Harmonic::torque_diss}) {
          changed[n].*part += sign * mode[n].*part;
        }
      }
    }
  }
  return force_error(orbit, changed, truth.harmonics);
}

ForceSolution check_agreement(Orbit orbit, double tolerance) {
  CAPTURE(orbit.p, orbit.e);
  ForceSolution classic = solve(orbit, tolerance, Method::classic);
  const ForceSolution windowed = solve(orbit, 1e-6, Method::windowed);
  CHECK(classic.error < tolerance);
  CHECK(force_error(orbit, classic.harmonics, windowed.harmonics) < classic.error + windowed.error);
  CHECK(mode_error(orbit, classic, windowed, 8) < tolerance / 10);
  CHECK_THAT(classic.alpha, testing::WithinRel(windowed.alpha, 1e-10));
  CHECK(flux_error(classic.fluxes.value(), windowed.fluxes.value()) < tolerance);
  return classic;
}

TEST_CASE("classic reaches 1e-5 at (7, 0.2), and agrees with the default") {
  CHECK(reference_error({7, 0.2}, check_agreement({7, 0.2}, 1e-5)) < 1e-5);
}

TEST_CASE("the methods agree at low eccentricity") {
  check_agreement({10, 0.1}, 1e-4);
  check_agreement({10, 0}, 1e-6);
}

TEST_CASE("the methods agree near a resonance, where every multipole has a near-static mode") {
  const Orbit orbit{resonant.p + 3e-4, resonant.e};
  const OrbitConstants constants = orbit_constants(orbit);
  REQUIRE(std::abs(constants.omega_phi - 2 * constants.omega_r) < 1e-5);
  check_agreement(orbit, 1e-3);
}

TEST_CASE("classic refuses an orbit on a resonance") {
  CHECK_THROWS_WITH(solve(resonant, 1e-3, Method::classic),
                    gsfdb::testing::Contains("too near a resonance"));
}

TEST_CASE("classic does not depend on the number of threads") {
  const ForceSolution one = solve({12, 0}, 1e-2, Method::classic, 1);
  const ForceSolution three = solve({12, 0}, 1e-2, Method::classic, 3);
  CHECK(force_error({12, 0}, one.harmonics, three.harmonics) == 0);
  CHECK(one.error == three.error);
}

TEST_CASE("classic states its error where it loses digits", "[.slow]") {
  const Orbit orbit = GENERATE(Orbit{10, 0.5}, Orbit{10, 0.7}, Orbit{90, 0.1});
  CAPTURE(orbit.p, orbit.e);
  const ForceSolution solution = solve(orbit, 1e-5, Method::classic);
  CHECK(reference_error(orbit, solution) < 3 * solution.error);
  CHECK(solution.error < 0.1);
}

/// The residual of the field equations, relative to their largest term.
template <int K>
double equation_residual(int l, double r, const StaticJet<K>& jet) {
  const RadialSystem<K> system(lorenz_equation<K>(l));
  double worst = 0;
  double largest = 0;
  for (int i = 0; i < K; ++i) {
    double sum = system.second(r) * jet.curvature[i];
    for (int j = 0; j < K; ++j) {
      const double potential = system.potential[i][j](r) * jet.value[j];
      sum += system.first[i][j](r) * jet.slope[j] + potential;
      largest = std::max(largest, std::abs(potential));
    }
    worst = worst_of(worst, std::abs(sum));
  }
  return worst / largest;
}

/// Integrates a static basis. Each stretch starts from unit values, so that no solution is lost.
template <int K>
Columns<Complex<double>, K, K> numerical_slope(int l, Basis<double, K> states, double from,
                                               double to) {
  RungeKutta<K> stepper(lorenz_equation<K>(l));
  while (from != to) {
    const double next = std::clamp(to, from / 2, from * 2);
    stepper.advance(states, 0, from, next, 1e-13);
    states = states_with_slope<K>(slope_matrix<K>(states), 1.0);
    from = next;
  }
  return slope_matrix<K>(states);
}

template <int K>
void check_static_modes(int l, double r) {
  CAPTURE(K, l, r);
  const double near = 2.04;
  const auto inner = numerical_slope<K>(l,
                                        HorizonSeries<double, K>(lorenz_equation<K>(l))
                                            .states(0, near, horizon_seeds<K>(l, 0.0), 1e-16),
                                        near, r);
  // From far enough out, any solutions turn into those that fall off.
  const double far = r * std::pow(1e13, 1 / (2 * l - 3.0));
  const auto outer = numerical_slope<K>(
      l, states_with_slope<K>(diagonal_matrix<K>(Complex<double>{-l / far, 0}), 1.0), far, r);

  const std::vector<StaticJet<K>> jets = static_solutions<K>(l, r);
  REQUIRE(jets.size() == 2 * (K - 1));
  for (int c = 0; c < std::ssize(jets); ++c) {
    CAPTURE(c);
    CHECK(equation_residual(l, r, jets[c]) < 1e-13);
    // A solution belongs to a side if that side's matrix takes its values to its slopes.
    const auto& matrix = c < K - 1 ? inner : outer;
    double miss = 0;
    double size = 0;
    for (int i = 0; i < K; ++i) {
      double slope = 0;
      for (int j = 0; j < K; ++j) slope += matrix[i][j].re * jets[c].value[j];
      miss += std::abs(slope - jets[c].slope[i]);
      size += std::abs(jets[c].slope[i]) + std::abs(jets[c].value[i]) / r;
    }
    CHECK(miss / size < 1e-10);
  }
}

TEST_CASE("the analytic static modes solve the field equations, and match numerical ones") {
  for (int l = 2; l <= 20; ++l) {
    for (const double r : {3.5, 10.0, 300.0}) {
      l % 2 == 0 ? check_static_modes<even_fields>(l, r) : check_static_modes<odd_fields>(l, r);
    }
  }
}

}  // namespace
}  // namespace gsfdb::generator::classic
