// The averaged model, the ways to start an inspiral, and the periapsis advance.
#include <gsfdb/averaging.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <future>
#include <limits>
#include <numbers>
#include <numeric>

#include <gsfdb/find_orbit.hpp>

#include "inspiral/mean_motion/integrators.hpp"
#include "inspiral/rates/averaged_force/averaged_force.hpp"
#include "inspiral/rates/averaged_force/higher_orders.hpp"
#include "inspiral/rows/row_kernel.hpp"
#include "numerics/worst.hpp"
#include "tests/inspiral/plain_integrator.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;
using Kind = InspiralWarning::Kind;
constexpr InspiralElements mean = InspiralElements::mean;
constexpr double forever = std::numeric_limits<double>::infinity();

struct Differences {
  double p = 0, e = 0, phi = 0;
  double far_phi = 0;  ///< At gaps above 0.5, where the averaging holds at any mass ratio tested.
};

/// The averaged model against the osculating one, wherever the gap is above 0.1. The rows crowd
/// towards the end of the run.
Differences averaging_errors(InspiralSettings settings) {
  settings.model = averaged;
  const double end = evolve(shipped(), settings).last.t;
  settings.duration.reset();
  for (int k = 1; k <= 200; ++k) settings.times.push_back(end * (1 - std::pow(1e-5, k / 200.0)));
  const Inspiral fast = evolve(shipped(), settings);
  settings.model = osculating;
  const Inspiral full = evolve(shipped(), settings);
  Differences worst;
  std::size_t k = 0;
  for (; k < full.points.size() && gap({full.points[k].p, full.points[k].e}) > 0.1; ++k) {
    const InspiralPoint& a = fast.points.at(k);
    const InspiralPoint& b = full.points[k];
    worst = {worst_of(worst.p, std::abs(a.p - b.p)), worst_of(worst.e, std::abs(a.e - b.e)),
             worst_of(worst.phi, std::abs(a.phi - b.phi)), worst.far_phi};
    if (gap({b.p, b.e}) > 0.5) worst.far_phi = worst.phi;
  }
  REQUIRE(k > 10);
  return worst;
}

}  // namespace

TEST_CASE(
    "the averaged phase follows the osculating one from seeded starts, at three mass ratios") {
  Uniform uniform;
  for (int k = 0; k < 8; ++k) {
    const double e = k == 0 ? 0 : k == 1 ? 2e-4 : k == 2 ? 0.75 : 0.75 * uniform();
    InspiralSettings settings{.start = {6.7 + 2 * e + 0.5 * uniform(), e}, .chi = 7 * uniform()};
    settings.phi = uniform();
    settings.distant_time = k % 2 == 1;
    std::array<Differences, 3> errors;
    for (int power = 0; power < 3; ++power) {
      settings.mass_ratio = 1e-3 / std::pow(10, power);
      errors[power] = averaging_errors(settings);
    }
    CAPTURE(settings.start.p, e, settings.chi);
    CHECK(errors[2].phi < 1e-3);
    CHECK(errors[2].p < 1e-4);
    CHECK(errors[2].e < 2e-5);
    // At least in proportion to the mass ratio, down to the errors of the integration.
    CHECK(errors[1].far_phi < errors[0].far_phi / 10 + 3e-4);
    CHECK(errors[2].phi < errors[1].phi / 10 + 3e-4);
  }
}

TEST_CASE("a backward run from near the separatrix keeps the phase too") {
  // At first order in the mass ratio these are off by up to a large part of a radian.
  const Orbit start = GENERATE(Orbit{6.101, 0}, Orbit{6.901, 0.4}, Orbit{7.61, 0.75});
  const Differences errors =
      averaging_errors({.start = start, .mass_ratio = 1e-5, .chi = 3, .duration = -1e6});
  CHECK(errors.phi < 1e-3);
}

TEST_CASE("e and chi come out right where e is of the order of the mass ratio") {
  // chi stops advancing once the mean e is less than its oscillation, here about 3e-4.
  const double e = GENERATE(0.0, 1e-4, 3e-4, 1e-3);
  const double chi = GENERATE(0.0, 3.0);
  InspiralSettings settings{.start = {9, e}, .mass_ratio = 1e-4, .chi = chi, .samples = 200};
  settings.duration = GENERATE(2e5, -2e5);
  const Inspiral full = evolve(shipped(), settings);
  settings.model = averaged;
  const Inspiral fast = evolve(shipped(), settings);
  double vector_error = 0;
  double turns = 0;
  for (std::size_t k = 0; k < full.points.size(); ++k) {
    const InspiralPoint& a = fast.points[k];
    const InspiralPoint& b = full.points[k];
    vector_error = worst_of(vector_error, std::abs(a.e * std::cos(a.chi) - b.e * std::cos(b.chi)),
                            std::abs(a.e * std::sin(a.chi) - b.e * std::sin(b.chi)));
    turns = worst_of(turns, std::abs(a.chi - b.chi) / (2 * std::numbers::pi));
  }
  CAPTURE(e, chi, *settings.duration);
  CHECK(vector_error < 5e-7);
  // Of some 700 cycles, a few pass so near to e = 0 that either count is possible.
  CHECK(turns < 5);
}

TEST_CASE("the mean rates have the known terms in the mass ratio") {
  // b at p = 8 and e -> 0, from a separate prototype of the averaging on this database.
  const double e = 1e-3;
  const auto per_phase = [&](double q) {
    const MeanRates rates = mean_rates(shipped(), {8, e}, q);
    return std::array{rates.dp_dt / (q * rates.dchi_dt), rates.dlne_dt / (q * rates.dchi_dt),
                      1 / rates.dchi_dt, rates.dphi_dt / rates.dchi_dt};
  };
  const std::array expected{52.73418, 11.6799, 1.292200, -9.733732};
  for (int k = 0; k < 4; ++k) {
    CHECK_THAT((per_phase(2e-8)[k] - per_phase(1e-8)[k]) / 1e-8, WithinRel(expected[k], 1e-4));
  }
  CHECK_THAT(mean_rates(shipped(), {8, 0}, 1e-3).dlne_dt,
             WithinRel(mean_rates(shipped(), {8, 1e-4}, 1e-3).dlne_dt, 1e-5));
  CHECK_THROWS_WITH(mean_rates(shipped(), {8, 0}, -1), Contains("mass ratio mu/M = -1"));
  CHECK_THROWS_WITH(mean_rates(shipped(), {6, 0}, 1e-5), Contains("separatrix"));
}

TEST_CASE("the tables follow the corrections between their nodes") {
  Uniform uniform;
  const Domain domain = shipped().domain();
  for (int k = 0; k < 100; ++k) {
    const double e = domain.e_max * uniform();
    const double widest = domain.p_max - 6 - 2 * e;
    const Orbit orbit{6 + 2 * e + domain.gap_min * std::pow(widest / domain.gap_min, uniform()), e};
    const detail::Corrections b = detail::first_order_corrections(shipped(), orbit);
    const double size = std::sqrt(b.squared_size());
    const double q = 1e-7 / size;
    const MeanRates rates = mean_rates(shipped(), orbit, q);
    const double omega_r = orbit_constants(orbit).omega_r;
    const double dp_dchi = q * shipped().averages(orbit).dp_dt / omega_r;
    CHECK_THAT((omega_r / rates.dchi_dt - 1) / q, WithinAbs(b.t, 2e-5 * size));
    CHECK_THAT((rates.dp_dt / rates.dchi_dt / dp_dchi - 1) / q, WithinAbs(b.p, 1e-3 * size));
  }
}

TEST_CASE("a plain integrator of the mean rates reproduces the mean elements") {
  const double q = 1e-5;
  const bool distant = GENERATE(false, true);
  const InspiralPoint plain = plainly_integrated({0, 10, 0.6, 1, 2}, 5e6, 250, [&](Orbit orbit) {
    return mean_rates(shipped(), orbit, q, distant);
  });
  const InspiralPoint last = evolve(shipped(), {.start = {10, 0.6},
                                                .mass_ratio = q,
                                                .chi = 1,
                                                .model = averaged,
                                                .duration = plain.t,
                                                .distant_time = distant,
                                                .phi = 2,
                                                .elements = mean})
                                 .last;
  CHECK(last.p < 9.1);
  CHECK_THAT(last.p, WithinAbs(plain.p, 1e-8));
  CHECK_THAT(last.e, WithinAbs(plain.e, 1e-9));
  CHECK_THAT(last.chi, WithinAbs(plain.chi, 1e-3));
  CHECK_THAT(last.phi, WithinAbs(plain.phi, 1e-3));
}

TEST_CASE("the two kinds of elements convert into each other, and give the same track") {
  const double e = GENERATE(0.0, 1e-4, 0.3, 0.75);
  const InspiralPoint start{0, 8.5, e, 14, -3};
  const double q = 1e-5;
  const InspiralPoint averaged_start = mean_elements(shipped(), start, q);
  const InspiralPoint back = osculating_elements(shipped(), averaged_start, q);
  CHECK_THAT(back.p, WithinAbs(start.p, 1e-11));
  CHECK_THAT(back.e * std::cos(back.chi), WithinAbs(e * std::cos(start.chi), 1e-9));
  CHECK_THAT(back.e * std::sin(back.chi), WithinAbs(e * std::sin(start.chi), 1e-9));
  CHECK_THAT(back.phi, WithinAbs(start.phi, 1e-10));

  const auto run = [&](const InspiralPoint& x, InspiralElements elements) {
    return evolve(shipped(), {.start = {x.p, x.e},
                              .mass_ratio = q,
                              .chi = x.chi,
                              .model = averaged,
                              .duration = 1e5,
                              .phi = x.phi,
                              .elements = elements})
        .last;
  };
  const InspiralPoint direct = run(start, InspiralElements::osculating);
  const InspiralPoint converted = osculating_elements(shipped(), run(averaged_start, mean), q);
  CHECK_THAT(direct.p, WithinAbs(converted.p, 1e-6));
  CHECK_THAT(direct.e, WithinAbs(converted.e, 1e-7));
  CHECK_THAT(direct.phi, WithinAbs(converted.phi, 1e-5));
}

TEST_CASE("finite differences of the final phase converge") {
  const int argument = GENERATE(0, 1, 2);
  const std::optional<double> duration =
      GENERATE(std::optional<double>(1e7), std::optional<double>());
  // The start lies where one segment of the solution gives way to two.
  const double p = 6.8 + shipped().domain().gap_min * std::exp(5.5);
  const auto slope = [&](double h, InspiralElements elements) {
    const auto phase = [&](double d) {
      return evolve(shipped(),
                    {.start = {p + (argument == 0 ? d : 0), 0.4 + (argument == 1 ? d : 0)},
                     .mass_ratio = 1e-5 * (1 + (argument == 2 ? d : 0)),
                     .model = averaged,
                     .duration = duration,
                     .samples = 2,
                     .elements = elements})
          .last.phi;
    };
    return (phase(h) - phase(-h)) / (2 * h);
  };
  CAPTURE(argument);
  const double best = slope(1e-5, mean);
  CHECK_THAT((slope(1e-2, mean) - best) / (slope(5e-3, mean) - best), WithinRel(4.0, 0.02));
  for (const double h : {1e-4, 1e-6, 1e-7}) CHECK_THAT(slope(h, mean), WithinRel(best, 1e-6));
  // The osculating phase has a ripple, whose period in the arguments is about the mass ratio.
  CHECK_THAT(slope(1e-8, InspiralElements::osculating),
             WithinRel(slope(3e-9, InspiralElements::osculating), 1e-3));
}

TEST_CASE("every start and mass ratio gives a finite track within the domain") {
  Uniform uniform;
  const Domain domain = shipped().domain();
  for (int k = 0; k < 120; ++k) {
    const double e = k % 5 == 0 ? 0 : k % 5 == 1 ? domain.e_max : domain.e_max * uniform();
    const auto [least, greatest] = shipped().p_range(e);
    const double p = k % 7 == 0   ? least
                     : k % 7 == 1 ? greatest
                                  : least + (greatest - least) * std::pow(uniform(), 4);
    const InspiralSettings settings{.start = {p, e},
                                    .mass_ratio = std::pow(k % 4 == 0 ? 1e-30 : 1e-6, uniform()),
                                    .chi = 7 * uniform(),
                                    .model = averaged,
                                    .duration = k % 2 == 0 ? forever : -forever,
                                    .samples = 9,
                                    .elements = k % 3 == 0 ? mean : InspiralElements::osculating};
    CAPTURE(p, e, settings.mass_ratio, k);
    const Inspiral track = evolve(shipped(), settings);
    CHECK(track.end != InspiralEnd::duration);
    CHECK(std::ranges::all_of(track.points, [](const InspiralPoint& x) {
      return shipped().contains({x.p, x.e}) && std::isfinite(x.t + x.chi + x.phi);
    }));
    if (settings.elements == mean && track.end == InspiralEnd::gap_min) {
      CHECK_THAT(gap({track.last.p, track.last.e}), WithinAbs(domain.gap_min, 1e-11));
    }
  }
}

TEST_CASE("with mean elements, a run from an edge into the domain goes on") {
  const Domain domain = shipped().domain();
  InspiralSettings settings{.start = {shipped().p_range(0.3).first, 0.3},
                            .mass_ratio = 1e-5,
                            .model = averaged,
                            .duration = -1e6,
                            .elements = mean};
  CHECK(evolve(shipped(), settings).end == InspiralEnd::duration);
  settings.duration = 1e6;
  CHECK(evolve(shipped(), settings).last.t == 0);
  // So does one with osculating elements, whose mean start may lie past an outer edge.
  settings.start = {domain.p_max, domain.e_max};
  settings.chi = GENERATE(0, 3);
  settings.elements = GENERATE(InspiralElements::mean, InspiralElements::osculating);
  CHECK(evolve(shipped(), settings).end == InspiralEnd::duration);
}

TEST_CASE("a run warns where the averaging fails, and only there") {
  InspiralSettings settings{
      .start = {10, 0.5}, .mass_ratio = 1e-4, .model = averaged, .elements = mean};
  const Inspiral whole = evolve(shipped(), settings);
  REQUIRE(whole.warnings.size() == 1);
  CHECK(whole.warnings[0].kind == Kind::averaging);
  CHECK_THAT(whole.warnings[0].message, Contains("separatrix"));
  settings.duration = whole.warnings[0].t * (1 - 1e-9);
  const Inspiral shorter = evolve(shipped(), settings);
  CHECK(shorter.warnings.empty());
  CHECK_THAT(gap({shorter.last.p, shorter.last.e}), WithinAbs(0.1, 0.03));

  for (const double e : {0.0, 0.3, 0.75}) {
    settings = {.start = {6.1 + 2 * e, e}, .mass_ratio = 1e-5, .model = averaged, .duration = -1e5};
    CHECK(evolve(shipped(), settings).warnings.empty());
    settings.mass_ratio = 1e-4;
    settings.elements = mean;
    CHECK(warns(evolve(shipped(), settings), Kind::averaging));
  }
}

TEST_CASE("the averaged model works with a small database of format 1") {
  const Model model(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite");
  const double e = model.domain().e_max / 2;
  const auto [least, greatest] = model.p_range(e);
  InspiralSettings settings{
      .start = {(least + greatest) / 2, e}, .mass_ratio = 1e-4, .model = averaged};
  settings.duration = 0.9 * evolve(model, settings).last.t;
  const double phi = evolve(model, settings).last.phi;
  settings.model = osculating;
  CHECK_THAT(phi, WithinAbs(evolve(model, settings).last.phi, 1e-3));
  settings.model = adiabatic;
  CHECK(std::abs(phi - evolve(model, settings).last.phi) > 1);
}

TEST_CASE("threads may race to the first averaged inspiral") {
  const Model model;
  const auto run = [&] {
    return evolve(model, {.start = {11, 0.18}, .mass_ratio = 1e-5, .model = averaged}).last.phi;
  };
  std::array<std::future<double>, 3> others;
  for (auto& other : others) other = std::async(std::launch::async, run);
  const double phi = run();
  for (auto& other : others) CHECK(other.get() == phi);
}

TEST_CASE("the portable rows equal those of the wider vectors") {
  const detail::AveragedForce source(shipped(), 1e-4);
  const detail::Segment segment =
      detail::integrate_in_log_gap(source, {0, 8, 0.75, 1, 2}, 1, 1e-5).segments.front();
  const detail::PeriodicTerms waves(source, segment);
  std::vector<InspiralPoint> wide(99);
  for (int k = 0; k < 99; ++k) wide[k].t = segment.duration * k / 98;
  std::vector<InspiralPoint> portable = wide;
  detail::supported_row_fillers().front()(segment, &waves, wide);
  detail::supported_row_fillers().back()(segment, &waves, portable);
  for (int k = 0; k < 99; ++k) {
    CHECK_THAT(portable[k].p, WithinAbs(wide[k].p, 1e-12));
    CHECK_THAT(portable[k].chi, WithinAbs(wide[k].chi, 1e-10));
    CHECK_THAT(portable[k].phi, WithinAbs(wide[k].phi, 1e-10));
  }
}

TEST_CASE("rows do not jump where one segment meets the next") {
  const InspiralSettings settings{
      .start = {7.6, 0.3}, .mass_ratio = 1e-4, .model = averaged, .duration = 6.4e4, .step = 1};
  const Inspiral run = evolve(shipped(), settings);
  REQUIRE(gap({run.last.p, run.last.e}) < 0.65);  // So it passes a border or two.
  for (double InspiralPoint::*element :
       {&InspiralPoint::p, &InspiralPoint::chi, &InspiralPoint::phi}) {
    std::vector<double> differences(run.points.size());
    std::ranges::transform(run.points, differences.begin(), element);
    // The tenth differences remove the motion, and magnify a jump 126 times.
    for (int order = 0; order < 10; ++order) {
      std::adjacent_difference(differences.begin(), differences.end(), differences.begin());
      differences.erase(differences.begin());
    }
    double worst = 0;
    for (const double difference : differences) worst = worst_of(worst, std::abs(difference) / 126);
    CHECK(worst < 1e-8);
  }
}

TEST_CASE("a run can start so as to end at the inner edge") {
  InspiralSettings settings = binary_settings(1e6, 10, TimeUnit::years);
  settings.start.e = 0.4;
  settings.duration = 1;
  settings.model = adiabatic;
  CHECK_THAT(p_ending_at_edge(shipped(), settings), WithinAbs(9.553447, 1e-6));

  settings.model = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  settings.mass_ratio = 1e-3;
  settings.duration = 0.01;
  settings.start.p = p_ending_at_edge(shipped(), settings);
  CHECK(evolve(shipped(), settings).last.t == 0.01);
  settings.duration.reset();
  const Inspiral whole = evolve(shipped(), settings);
  CHECK(whole.end == InspiralEnd::gap_min);
  const double period = 2 * std::numbers::pi /
                        orbit_constants({whole.last.p, whole.last.e}).omega_r * 1e6 *
                        solar_mass_seconds / year_seconds;
  CHECK_THAT(whole.last.t, WithinAbs(0.01, settings.model == osculating ? period : 1e-13));

  CHECK_THROWS_WITH(p_ending_at_edge(shipped(), settings), Contains("needs a duration"));
  settings.duration = -1;
  CHECK_THROWS_WITH(p_ending_at_edge(shipped(), settings), Contains("not -1 years"));
  settings.duration = 1e6;
  CHECK_THROWS_WITH(p_ending_at_edge(shipped(), settings), Contains("the longest, from p_max"));
}

TEST_CASE("orbits are found again from their constants and from their frequencies") {
  Uniform uniform;
  int pairs = 0;
  for (int k = 0; k < 200; ++k) {
    const double e = k % 10 == 0 ? 0 : 0.99 * uniform();
    const Orbit orbit{6 + 2 * e + 1e-4 * std::pow(1e7, uniform()), e};
    CAPTURE(orbit.p, e);
    const auto is_it = [&](Orbit found) {
      return std::abs(found.p / orbit.p - 1) < 1e-8 && std::abs(found.e - e) < 1e-8;
    };
    const OrbitConstants constants = orbit_constants(orbit);
    CHECK(is_it(orbit_with_constants(constants.energy, constants.angular_momentum)));
    const std::vector<Orbit> found =
        orbits_with_frequencies(constants.omega_r, constants.omega_phi);
    CHECK(std::ranges::count_if(found, is_it) == 1);
    for (const Orbit twin : found) {
      const double tolerance = 1e-12 + 1e-15 / gap(twin);  // The gap's round-off.
      CHECK_THAT(orbit_constants(twin).omega_r, WithinRel(constants.omega_r, tolerance));
      CHECK_THAT(orbit_constants(twin).omega_phi, WithinRel(constants.omega_phi, tolerance));
    }
    if (found.size() == 2) ++pairs;
  }
  CHECK(pairs > 20);
}

TEST_CASE("constants that no orbit has are refused with the cause") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(orbit_with_constants(1.1, 4), Contains("E must lie"));
  CHECK_THROWS_WITH(orbit_with_constants(nan, 4), Contains("E = nan"));
  CHECK_THROWS_WITH(orbit_with_constants(0.95, 3), Contains("sqrt(12)"));
  CHECK_THROWS_WITH(orbit_with_constants(0.95, 4), Contains("circular"));
  CHECK_THROWS_WITH(orbit_with_constants(0.99, 3.6), Contains("plunge"));
  CHECK_THROWS_WITH(orbits_with_frequencies(0.03, 0.02), Contains("Omega_r < Omega_phi"));
  CHECK_THROWS_WITH(orbits_with_frequencies(0.01, nan), Contains("Omega_phi = nan"));
  CHECK_THROWS_WITH(orbits_with_frequencies(0.029, 0.03), Contains("at most"));
  CHECK_THROWS_WITH(orbits_with_frequencies(1e-4, 0.06), Contains("separatrix"));
}

TEST_CASE("the periapsis advance has its post-Newtonian values") {
  // The post-Newtonian series of rho, summed. At p = 20 its truncation error is 3e-6.
  CHECK_THAT(periapsis_advance(shipped(), 20), WithinAbs(0.047987, 3e-6));
  CHECK_THAT(periapsis_advance(shipped(), 50), WithinRel(0.0064937323, 1e-5));
  CHECK_THROWS_WITH(periapsis_advance(shipped(), 6), Contains("p = 6 "));
}

TEST_CASE("the periapsis advance gives the shift of the innermost stable circular orbit") {
  // (M + mu) Omega = 6^(-3/2) (1 + C mu/M), where published circular redshifts give C = 1.2510154.
  // The cubic through four values in x = 1/p goes on to p = 6. The first set starts on the edge.
  const double first = GENERATE(shipped().p_range(0).first, 6.1);
  const std::array ps{first, first + 0.08, first + 0.16, first + 0.24};
  double rho = 0;
  for (const double p : ps) {
    double weight = 1;
    for (const double other : ps) {
      if (other != p) weight *= (1.0 / 6 - 1 / other) / (1 / p - 1 / other);
    }
    rho += weight * periapsis_advance(shipped(), p);
  }
  CAPTURE(1.5 * rho);
  CHECK_THAT(1.5 * rho, WithinAbs(1.2510154, 2e-5));
}

}  // namespace gsfdb::testing
