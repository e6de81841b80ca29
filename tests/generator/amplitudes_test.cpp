// The waveform amplitudes: their phases, their power and their error estimate.
#include "generator/amplitudes.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <random>
#include <stdexcept>

#include "generator/flux_sum.hpp"
#include "generator/numerics/source_quadrature.hpp"
#include "generator/rwz/master_modes.hpp"
#include "generator/solve.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

using generator::solve_amplitudes;
using std::numbers::pi;
using Z = std::complex<double>;
using Amplitudes = std::map<std::array<int, 3>, Z>;

Amplitudes by_index(const generator::AmplitudeSolution& solution) {
  Amplitudes amplitudes;
  for (const auto& [l, m, n, value] : solution.modes) amplitudes[{l, m, n}] = value;
  return amplitudes;
}

Amplitudes by_index(const std::vector<Row>& rows) {
  Amplitudes amplitudes;
  for (const Row& row : rows) {
    const auto index = [&](const char* name) { return static_cast<int>(row.at(name)); };
    amplitudes[{index("l"), index("m"), index("n")}] = {row.at("re"), row.at("im")};
  }
  return amplitudes;
}

/// The amplitude error over the modes of `truth`. Those that `trial` lacks count as zero.
double amplitude_error(Amplitudes trial, const Amplitudes& truth) {
  double squared_error = 0;
  double squared_size = 0;
  for (const auto& [index, value] : truth) {
    squared_error += std::norm(trial[index] - value);
    squared_size += std::norm(value);
  }
  return std::sqrt(squared_error / squared_size);
}

/// The sum over n of omega^2 |A|^2 / (16 pi) for each (l, m), with its mirror image (l, -m).
std::map<std::pair<int, int>, double> powers(Orbit orbit, int l_max, double tolerance) {
  const OrbitConstants constants = orbit_constants(orbit);
  std::map<std::pair<int, int>, double> sums;
  for (const auto& [l, m, n, value] :
       solve_amplitudes(orbit, {.l_max = l_max, .tolerance = tolerance}).modes) {
    const double omega = m * constants.omega_phi + n * constants.omega_r;
    sums[{l, m}] += (m == 0 ? 1 : 2) * omega * omega * std::norm(value) / (16 * pi);
  }
  return sums;
}

/// The same from the flux solver's conserved current, which uses no asymptotic series, summed to
/// |n| = `reach`. Far beyond the spectrum that would add up round-off.
double flux_at_infinity(Orbit orbit, int l, int m, int reach) {
  generator::SourceQuadrature quadrature(orbit);
  generator::MasterModes modes(l, m, generator::GeodesicParticle(quadrature.trajectory()));
  double sum = 0;
  for (int n = m == 0 ? 1 : -reach; n < reach; n += generator::pack_size) {
    const auto omega = quadrature.frequencies(m, n);
    const auto& nodes =
        quadrature.nodes(quadrature.node_count(l, m, n, n + generator::pack_size, 0, 1e-15));
    const auto currents =
        modes.solve(omega, n, nodes, std::vector<double>(nodes.size(), 1), 1e-15, 1e-40);
    for (int k = 0; k < generator::pack_size; ++k) {
      sum += generator::mode_fluxes({l, m, omega[k]}, 2 * currents.infinity[k], 0).energy;
    }
  }
  return sum;
}

}  // namespace

TEST_CASE("the amplitudes agree with a Teukolsky code, in size and in phase") {
  std::map<std::pair<double, double>, std::vector<Row>> orbits;
  for (const Row& row : reference_table("amplitudes.tsv")) {
    orbits[{row.at("p"), row.at("e")}].push_back(row);
  }
  REQUIRE(orbits.size() == 7);
  for (const auto& [elements, rows] : orbits) {
    const Orbit orbit{elements.first, elements.second};
    CAPTURE(orbit.p, orbit.e);
    const Amplitudes truth = by_index(rows);
    const Amplitudes trial =
        by_index(solve_amplitudes(orbit, {.l_max = truth.rbegin()->first[0], .tolerance = 1e-10}));
    CHECK(amplitude_error(trial, truth) < 2e-8);
    // The faint multipoles hardly count in that.
    for (const auto& mode : truth) {
      CAPTURE(mode.first[0], mode.first[1], mode.first[2]);
      CHECK(amplitude_error(trial, {mode}) < 1e-4);
    }
  }
}

TEST_CASE("the power of each multipole is its flux at infinity") {
  for (const auto& [orbit, reach] :
       {std::pair{Orbit{7, 0.2}, 48}, {{12, 0.5}, 96}, {{900, 0.05}, 12}}) {
    // On the widest orbit, most of them are fainter than the tolerance.
    const auto power = powers(orbit, 8, 1e-8);
    REQUIRE(power.size() == 42);
    for (const auto& [index, value] : power) {
      const auto [l, m] = index;
      CAPTURE(orbit.p, orbit.e, l, m);
      // Where m is far below l, the source integral cancels nearly to round-off.
      const double flux = flux_at_infinity(orbit, l, m, reach);
      CHECK_THAT(value / flux, WithinAbs(1, 1e-8 + 1e-14 * power.at({l, l}) / flux));
    }
  }
}

TEST_CASE("the power of each l agrees with a separate solver") {
  std::map<int, double> power;
  for (const auto& [index, value] : powers({7, 0.2}, 10, 1e-8)) power[index.first] += value;
  const std::vector<Row> rows = reference_table("modes_p7_e0.2.tsv");
  for (int l = 2; l <= 10; ++l) {
    CAPTURE(l);
    CHECK_THAT(power.at(l), WithinRel(rows.at(l).at("Edot_inf"), 5e-6));
  }
}

TEST_CASE("the power of all multipoles is the whole flux at infinity") {
  for (const Orbit orbit : {Orbit{8, 0}, {30, 0.3}}) {
    CAPTURE(orbit.p, orbit.e);
    double total = 0;
    const int l_max = orbit.e == 0 ? generator::limits::amplitude_l_max : 15;
    for (const auto& [index, value] : powers(orbit, l_max, 1e-9)) total += value;
    const Fluxes fluxes = generator::solve_fluxes(orbit, {.tolerance = 1e-13});
    CHECK_THAT(total, WithinRel(fluxes.energy_infinity, 1e-11));
  }
}

TEST_CASE("far from the hole the amplitudes have their weak-field signs") {
  const double x = 1e-3;
  const Amplitudes amplitudes = by_index(solve_amplitudes({1 / x, 0}, {.l_max = 3}));
  const Amplitudes limits{{{2, 2, 0}, -8 * std::sqrt(pi / 5) * x},
                          {{2, 1, 0}, Z(0, 8.0 / 3) * std::sqrt(pi / 5) * std::pow(x, 1.5)},
                          {{3, 3, 0}, Z(0, -3) * std::sqrt(6 * pi / 7) * std::pow(x, 1.5)}};
  // The first post-Newtonian terms are a few times x.
  for (const auto& limit : limits) CHECK(amplitude_error(amplitudes, {limit}) < 6 * x);
}

TEST_CASE("the amplitudes' error estimate holds on seeded orbits") {
  std::mt19937 random(7);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(random()), -32); };
  for (int k = 0; k < 8; ++k) {
    const double e = 0.8 * uniform();
    const Orbit orbit{6 + 2 * e + 1e-2 * std::pow(5e4, uniform()), e};
    const Amplitudes truth = by_index(solve_amplitudes(orbit, {.l_max = 3, .tolerance = 1e-12}));
    for (const double tolerance : {1e-1, 1e-4, 1e-8}) {
      CAPTURE(orbit.p, orbit.e, tolerance);
      const auto solution = solve_amplitudes(orbit, {.l_max = 3, .tolerance = tolerance});
      CHECK(solution.error <= tolerance);
      CHECK(amplitude_error(by_index(solution), truth) <= solution.error);
    }
  }
}

TEST_CASE("high harmonics do not alias on the most eccentric whirling orbit") {
  const auto at = [](double tolerance) {
    return by_index(solve_amplitudes({7.801, 0.9}, {.l_max = 2, .tolerance = tolerance}));
  };
  CHECK(amplitude_error(at(1e-5), at(1e-9)) < 1e-5);
}

TEST_CASE("the amplitudes are continuous at e = 0") {
  const auto at = [](double e) {
    return by_index(solve_amplitudes({9, e}, {.l_max = 4, .tolerance = 1e-12}));
  };
  const Amplitudes circular = at(0);
  CHECK(circular.size() == 9);  // n = 0 and m > 0
  for (const double e : {1e-300, 1e-9, 1e-4}) {
    CAPTURE(e);
    CHECK(amplitude_error(circular, at(e)) < 1e-12 + 10 * e);
  }
}

TEST_CASE("the amplitudes are smooth across a resonance") {
  // Here omega_phi = 2 omega_r, so each m has a mode of zero frequency.
  const double resonant_p = 8.088176080657956;
  const auto at = [&](double offset) {
    return by_index(solve_amplitudes({resonant_p + offset, 0.3}, {.l_max = 4, .tolerance = 1e-12}));
  };
  const Amplitudes resonant = at(0);
  CHECK(std::abs(resonant.at({2, 1, -2})) < 1e-12);
  for (const double offset : {1e-13, 1e-10, 1e-8, 1e-6}) {
    CAPTURE(offset);
    Amplitudes mean;
    for (const double side : {offset, -offset}) {
      for (const auto& [index, value] : at(side)) mean[index] += value / 2.0;
    }
    CHECK(amplitude_error(resonant, mean) < 1e-11);
  }
}

TEST_CASE("the amplitudes do not depend on the number of threads") {
  CHECK(by_index(solve_amplitudes({8, 0.4}, {.l_max = 4, .threads = 3})) ==
        by_index(solve_amplitudes({8, 0.4}, {.l_max = 4})));
}

TEST_CASE("solve --show amplitudes prints them exactly, up to l = 10 by default") {
  const std::string command = "solve --p 10 --e 0.1 --show amplitudes";
  const Amplitudes printed = by_index(gsfdb_rows(command));
  CHECK(printed == by_index(solve_amplitudes({10, 0.1}, {})));
  CHECK(printed.rbegin()->first[0] == 10);
  CHECK(!printed.contains({2, 0, 0}));

  const Outcome quadrupole = run_gsfdb(command + " --lmax 2 --format csv");
  CHECK_THAT(quadrupole.out, StartsWith("p,e,l,m,n,re,im\n"));
  CHECK(csv_rows(quadrupole.out).back().at("l") == 2);
  CHECK(quadrupole.err.empty());

  const Outcome too_fine = run_gsfdb(command + " --lmax 2 --tol 1e-14");
  CHECK(too_fine.status == 0);
  CHECK_THAT(too_fine.err, Contains("amplitude error"));
}

TEST_CASE("solve refuses an lmax that it cannot use") {
  for (const auto& [arguments, message] :
       {std::pair{"--show amplitudes --lmax 1", "lmax = 1 is outside the solver's range [2, 30]"},
        {"--show amplitudes --lmax 31", "lmax = 31"},
        {"--lmax 4", "only with --show amplitudes"}}) {
    const Outcome outcome = run_gsfdb(std::string("solve --p 10 --e 0.1 ") + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
  }
  CHECK_THROWS_AS(solve_amplitudes({6, 0.5}, {}), std::domain_error);
}

}  // namespace gsfdb::testing
