// The rows of the models with mean elements, and the warnings about them.
#include <algorithm>
#include <cmath>
#include <complex>

#include <gsfdb/averaging.hpp>

#include "numerics/worst.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;
using Kind = InspiralWarning::Kind;

}  // namespace

TEST_CASE("the rows go on continuously from the start") {
  InspiralSettings settings{.mass_ratio = 1e-3, .times = {0, 1e-9, -1e-9}};
  settings.start = GENERATE(Orbit{50, 0.88}, Orbit{8, 0.6}, Orbit{7, 1e-3}, Orbit{9, 0});
  settings.chi = GENERATE(0.0, 2.0, -9.0);
  settings.model = GENERATE(adiabatic, averaged, post_adiabatic);
  CAPTURE(settings.start.p, settings.chi, settings.model);
  for (const InspiralPoint& row : evolve(shipped(), settings).points) {
    CHECK_THAT(row.p, WithinAbs(settings.start.p, 1e-9));
    CHECK_THAT(row.phi, WithinAbs(0, 1e-8));
    CHECK(std::abs(std::polar(row.e, row.chi) - std::polar(settings.start.e, settings.chi)) < 1e-8);
    if (settings.start.e > 0) CHECK_THAT(row.chi, WithinAbs(settings.chi, 1e-8));
  }
}

TEST_CASE("phi rises from row to row until the run warns") {
  Uniform uniform;
  int falls = 0;
  for (int k = 0; k < 45; ++k) {
    const double e = k < 3 ? 0.88 : 0.9 * std::sqrt(uniform());
    const InspiralSettings settings{.start = {k < 3 ? 9 : 6.3 + 2 * e + 2 * uniform(), e},
                                    .mass_ratio = k < 3 ? 5e-3 : 1e-2 * std::pow(0.03, uniform()),
                                    .chi = k < 3 ? 0 : 7 * uniform(),
                                    .model = std::array{adiabatic, averaged, post_adiabatic}[k % 3],
                                    .samples = 5001};
    const Inspiral track = evolve(shipped(), settings);
    const auto fall = std::ranges::adjacent_find(
        track.points, [](const auto& a, const auto& b) { return !(b.phi > a.phi); });
    if (fall == track.points.end() || track.last.t == 0) continue;
    ++falls;
    CAPTURE(k, settings.start.p, e, settings.mass_ratio);
    REQUIRE_FALSE(track.warnings.empty());
    CHECK(track.warnings.front().t <= fall->t);
  }
  CHECK(falls > 0);
  const InspiralSettings usual{.start = {10, 0.4}, .mass_ratio = 1e-5, .model = adiabatic};
  CHECK(evolve(shipped(), usual).warnings.empty());
}

TEST_CASE("before the last cycles too, the averaged phase is within 0.2 rad until the run warns") {
  InspiralSettings settings = GENERATE(
      InspiralSettings{.start = {30, 0.7}, .mass_ratio = 5e-3, .duration = 3e6},
      InspiralSettings{.start = {50, 0.85}, .mass_ratio = 1e-3, .duration = 1.5e8},
      InspiralSettings{.start = {20, 0.8}, .mass_ratio = 1e-2, .chi = 2, .duration = -1e6},
      InspiralSettings{
          .start = {55.2579, 0.2453}, .mass_ratio = 2.12e-3, .chi = 1.293, .duration = 3.8e7},
      InspiralSettings{.start = {8.3738, 0.8318}, .mass_ratio = 1.26e-3, .chi = 0.297},
      InspiralSettings{.start = {7.5689, 0}, .mass_ratio = 9.81e-3, .chi = 4.526});
  settings.model = averaged;
  const Inspiral whole = evolve(shipped(), settings);
  REQUIRE(warns(whole, Kind::averaging));
  CHECK_THAT(whole.warnings.front().message, Contains("periapsis"));
  // Users' own integrators get the same warning.
  settings.duration = whole.last.t;
  CHECK(validity_warning(shipped(), settings.start, settings).value_or(InspiralWarning{}).kind ==
        Kind::averaging);

  settings.duration = 0.999 * whole.warnings.front().t;
  settings.samples = 2000;
  const Inspiral fast = evolve(shipped(), settings);
  CHECK(fast.warnings.empty());
  settings.model = osculating;
  const Inspiral full = evolve(shipped(), settings);
  double error = 0;
  for (int k = 0; k < settings.samples; ++k) {
    error = worst_of(error, std::abs(fast.points[k].phi - full.points[k].phi));
  }
  CHECK(error < 0.2);
  settings.model = averaged;
  settings.mass_ratio = 1e-6;
  CHECK_FALSE(validity_warning(shipped(), settings.start, settings));
}

TEST_CASE("at the highest e, a large mass ratio warns from the start") {
  const auto warnings = [](double chi, double q) {
    return evolve(shipped(), {.start = {11.84, 0.8997},
                              .mass_ratio = q,
                              .chi = chi,
                              .model = averaged,
                              .duration = 50})
        .warnings;
  };
  // The first periapsis of this run is 0.36 rad off.
  CHECK_THAT(warnings(4.7, 5.12e-3).at(0).message, Contains("periapsis"));
  // At periapsis, the osculating e is below the mean one.
  CHECK_THAT(warnings(0, 1e-3).at(0).message, Contains("past e_max"));
  CHECK(warnings(0, 1e-4).empty());
}

TEST_CASE("osculating rows from a mean start begin and end with the mean run") {
  InspiralSettings settings{.start = {shipped().p_range(0.3).first, 0.3},
                            .mass_ratio = 1e-5,
                            .elements = InspiralElements::mean};
  settings.chi = GENERATE(0, 1, 2);
  settings.duration = GENERATE(-6000, 0, 6000);
  settings.model = GENERATE(adiabatic, averaged, post_adiabatic);
  const Inspiral mean = evolve(shipped(), settings);
  settings.row_elements = InspiralElements::osculating;
  const Inspiral mixed = evolve(shipped(), settings);
  CHECK(mixed.last.t == mean.last.t);
  CHECK(mixed.end == mean.end);
  CHECK(std::ranges::all_of(mixed.points, [](const InspiralPoint& x) {
    return shipped().contains({x.p, x.e}) && std::isfinite(x.chi + x.phi);
  }));
  // In the whirl, the particle's chi lags far behind the mean anomaly.
  if (settings.chi == 2) CHECK(mixed.points.front().chi < 1.9);
}

}  // namespace gsfdb::testing
