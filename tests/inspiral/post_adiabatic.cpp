// The post-adiabatic model, and what the phases of the others are worth beside it.
#include <gsfdb/post_adiabatic.hpp>

#include <algorithm>
#include <cmath>

#include <gsfdb/averaging.hpp>
#include <gsfdb/find_orbit.hpp>
#include <gsfdb/inspiral_models.hpp>

#include "inspiral/mean_motion/integrators.hpp"
#include "inspiral/rates/post_adiabatic/post_adiabatic_rates.hpp"
#include "inspiral/rates/post_adiabatic/second_order_flux.hpp"
#include "inspiral/rates/post_adiabatic/terms.hpp"
#include "tests/inspiral/circular.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;
constexpr InspiralElements mean = InspiralElements::mean;

/// Edges included.
Orbit seeded_orbit(Uniform& uniform, int k) {
  const Domain domain = shipped().domain();
  const double e = k % 5 == 0 ? 0 : k % 5 == 1 ? domain.e_max : domain.e_max * uniform();
  const auto [least, greatest] = shipped().p_range(e);
  if (k % 7 < 2) return {k % 7 == 0 ? least : greatest, e};
  return {6 + 2 * e + domain.gap_min * std::pow((greatest - 6 - 2 * e) / domain.gap_min, uniform()),
          e};
}

}  // namespace

TEST_CASE("the circular phase is that of the published model 1PAT1") {
  for (const PublishedStretch& stretch : published_stretches) {
    CAPTURE(stretch.nu, stretch.r_start);
    const InspiralPoint change = circular_change(stretch, {.model = post_adiabatic});
    CHECK_THAT(change.phi, WithinAbs(stretch.phi, 0.003));
    CHECK_THAT(change.t, WithinAbs(stretch.t, 1));
  }
}

TEST_CASE("the first-order force leaves the phase further from the true one than the fluxes do") {
  const auto lead = [](const PublishedStretch& stretch, InspiralModel model) {
    return circular_change(stretch, {.model = model}).phi - stretch.phi;
  };
  CHECK_THAT(lead(published_stretches[0], averaged), WithinAbs(20.9, 0.05));
  CHECK_THAT(lead(published_stretches[0], adiabatic), WithinAbs(-2.1, 0.05));
  CHECK_THAT(lead(published_stretches[2], averaged), WithinAbs(172, 0.5));
  CHECK_THAT(lead(published_stretches[2], adiabatic), WithinAbs(-19, 0.5));
}

TEST_CASE("the shifts and the second-order fluxes equal those of a separate prototype") {
  for (const Row& row : reference_table("post_adiabatic_orbits.tsv")) {
    const Orbit orbit = orbit_of(row);
    CAPTURE(orbit.p, orbit.e);
    const Binding shifts = binding(shipped(), orbit);
    CHECK_THAT(shifts.delta_energy, WithinRel(row.at("dE"), 1e-3));
    CHECK_THAT(shifts.delta_angular_momentum, WithinRel(row.at("dL"), 1e-3));
    CHECK_THAT(shifts.delta_ln_omega, WithinRel(row.at("w"), 1e-3));
    const detail::FluxTerms g = detail::second_order_fluxes(orbit, shifts);
    CHECK_THAT(g.radial, WithinRel(row.at("g_r"), 1e-3));
    CHECK_THAT(g.angular, WithinRel(row.at("g_phi"), 1e-3));
  }
}

TEST_CASE("eccentric inspirals and their errors equal those of a separate prototype") {
  for (const Row& row : reference_table("post_adiabatic_inspirals.tsv")) {
    const InspiralSettings settings{.start = {row.at("p0"), row.at("e0")},
                                    .mass_ratio = row.at("q"),
                                    .model = post_adiabatic,
                                    .duration = row.at("t"),
                                    .elements = mean};
    CAPTURE(settings.start.p, settings.start.e);
    const Inspiral track = evolve(shipped(), settings);
    CHECK(track.warnings.empty());
    CHECK_THAT(track.last.chi, WithinAbs(row.at("chi"), 0.02));
    CHECK_THAT(track.last.phi, WithinAbs(row.at("phi"), 0.02));
    CHECK_THAT(phase_error(shipped(), settings), WithinAbs(row.at("phi_error"), 0.02));
  }
}

TEST_CASE("the first law joins the redshift to the force's periapsis advance") {
  for (int k = 0; k <= 40; ++k) {
    const double p = 6 + shipped().domain().gap_min * std::pow(44 / 0.02, k / 40.0);
    CAPTURE(p);
    CHECK_THAT(binding(shipped(), {p, 0}).delta_ln_omega,
               WithinRel(p * periapsis_advance(shipped(), p) / 4, p < 6.5 ? 5e-4 : 2e-4));
  }
}

TEST_CASE("the shifts are finite and smooth up to the edges, and the tables follow the terms") {
  Uniform uniform;
  for (int k = 0; k < 200; ++k) {
    const Orbit orbit = seeded_orbit(uniform, k);
    CAPTURE(orbit.p, orbit.e);
    const Binding here = binding(shipped(), orbit);
    const double step = orbit.p < 100 ? 1e-4 : -1e-4;
    const Binding beside = binding(shipped(), {orbit.p + step, std::abs(orbit.e - 1e-5)});
    CHECK_THAT(beside.delta_angular_momentum, WithinAbs(here.delta_angular_momentum, 1e-4));
    CHECK_THAT(beside.delta_ln_omega, WithinAbs(here.delta_ln_omega, 2e-4));

    const detail::Corrections terms = detail::self_force_terms(shipped(), orbit);
    const double q = 1e-7;
    const MeanRates rates =
        mean_rates(shipped(), orbit, {.mass_ratio = q, .model = post_adiabatic});
    const double leading = q / std::pow(1 + q, 3) * shipped().averages(orbit).dp_dt;
    // Far out and at high e, the terms themselves hold the ripples of the redshift's slopes.
    const double share = orbit.p > 50 && orbit.e > 0.7 ? 1e-2 : 3e-4;
    CHECK_THAT((rates.dp_dt / leading - 1) / q,
               WithinAbs(terms.p, share * (std::abs(terms.p) + 1 / gap(orbit))));
  }
}

TEST_CASE("without the terms of order nu, it is the adiabatic model in units of the total mass") {
  const double q = 1e-5;
  const detail::PostAdiabaticRates leading(shipped(), {.mass_ratio = q}, 0);
  const InspiralPoint last =
      detail::integrate_in_log_gap(leading, {0, 10, 0.4}, 1e30, 1e-5).segments.back().last;
  const InspiralPoint expected = evolve(shipped(), {.start = {10, 0.4},
                                                    .mass_ratio = q / ((1 + q) * (1 + q)),
                                                    .model = adiabatic,
                                                    .elements = mean})
                                     .last;
  CHECK_THAT(last.t, WithinRel((1 + q) * expected.t, 1e-12));
  CHECK_THAT(last.phi, WithinAbs(expected.phi, 1e-6));
  CHECK_THAT(last.chi, WithinAbs(expected.chi, 1e-6));
}

TEST_CASE("central differences of the post-adiabatic phase converge") {
  const int argument = GENERATE(0, 1, 2, 3);
  const auto slope = [&](double h) {
    const auto phase = [&](double d) {
      return evolve(shipped(),
                    {.start = {10 + (argument == 0 ? d : 0), 0.4 + (argument == 1 ? d : 0)},
                     .mass_ratio = 1e-5 * (1 + (argument == 2 ? d : 0)),
                     .model = post_adiabatic,
                     .duration = 8e6,
                     .samples = 2,
                     .elements = mean,
                     .second_order_shift = argument == 3 ? 1e5 * d : 0})
          .last.phi;
    };
    return (phase(h) - phase(-h)) / (2 * h);
  };
  CAPTURE(argument);
  for (const double h : {1e-5, 1e-7}) CHECK_THAT(slope(h), WithinRel(slope(1e-6), 1e-6));
}

TEST_CASE("each model's own constants and frequencies give its start, on the edges too") {
  Uniform uniform;
  for (int k = 0; k < 70; ++k) {
    const Orbit orbit = seeded_orbit(uniform, k);
    const double q = k % 3 == 0 ? 1e-3 : 1e-5;
    for (const InspiralModel model : {adiabatic, post_adiabatic}) {
      InspiralSettings settings{.mass_ratio = q, .model = model, .duration = 0};
      CAPTURE(orbit.p, orbit.e, q, model);
      const double nu = model == post_adiabatic ? q / ((1 + q) * (1 + q)) : 0;
      const OrbitConstants geodesic = orbit_constants(orbit);
      const Binding shifts = binding(shipped(), orbit);
      const auto is_it = [&](Orbit found) {
        return shipped().contains(found) && std::abs(found.p / orbit.p - 1) < 1e-7 &&
               std::abs(found.e * found.e - orbit.e * orbit.e) < 1e-10;
      };
      CHECK(is_it(
          orbit_with_constants(shipped(), settings, geodesic.energy + nu * shifts.delta_energy,
                               geodesic.angular_momentum + nu * shifts.delta_angular_momentum)));
      const MeanRates rates = mean_rates(shipped(), orbit, settings);
      CHECK(std::ranges::count_if(
                orbits_with_frequencies(shipped(), settings, rates.dchi_dt, rates.dphi_dt),
                is_it) == 1);
      // The functions that know no domain give a start that is accepted too.
      settings.start = orbit_with_constants(geodesic.energy, geodesic.angular_momentum);
      CHECK_NOTHROW(evolve(shipped(), settings));
    }
  }
  const InspiralSettings settings{.mass_ratio = 1e-5, .model = post_adiabatic};
  CHECK_THROWS_WITH(orbit_with_constants(shipped(), settings, 0.99, 3.6), Contains("E = 0.99"));
  CHECK_THROWS_WITH(orbits_with_frequencies(shipped(), settings, 0.029, 0.03), Contains("0.029"));
}

TEST_CASE("it warns where the expansion fails, and reaches an edge at any mass ratio") {
  const auto first_warning = [](Orbit start, double q) {
    const Inspiral track =
        evolve(shipped(), {.start = start, .mass_ratio = q, .model = post_adiabatic});
    REQUIRE(warns(track, InspiralWarning::Kind::expansion));
    return track.warnings.front().message;
  };
  CHECK_THAT(first_warning({10, 0.4}, 1e-4), Contains("separatrix"));
  CHECK_THAT(first_warning({30, 0.89}, 5e-3), Contains("periapsis"));

  Uniform uniform;
  for (int k = 0; k < 60; ++k) {
    const InspiralSettings settings{.start = seeded_orbit(uniform, k),
                                    .mass_ratio = std::pow(1e-4, uniform()),
                                    .model = post_adiabatic,
                                    .duration = k % 2 == 0 ? 1e300 : -1e300,
                                    .samples = 3,
                                    .second_order_shift = k % 3 == 0 ? 1e3 : 0};
    CAPTURE(k);
    const Inspiral track = evolve(shipped(), settings);
    CHECK(track.end != InspiralEnd::duration);
    CHECK(std::isfinite(track.last.phi + track.points[1].chi));
  }
}

TEST_CASE("it refuses a database without the redshift, and only it has a phase error") {
  const Model model(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite");
  const InspiralSettings settings{
      .start = {model.domain().p_max, 0}, .mass_ratio = 1e-5, .model = post_adiabatic};
  CHECK_THROWS_WITH(evolve(model, settings), Contains("needs the redshift"));
  CHECK_THROWS_WITH(binding(model, settings.start), Contains("no redshift"));
  CHECK_THROWS_WITH(phase_error(shipped(), {.start = {10, 0}, .mass_ratio = 1e-5}),
                    Contains("only the post-adiabatic model"));
}

TEST_CASE("the list of models follows the enumeration") {
  int index = 0;
  for (const InspiralModelInfo& info : inspiral_models()) {
    CHECK(static_cast<int>(info.model) == index++);
    CHECK(inspiral_model_named(info.name) == info.model);
  }
  CHECK_THROWS_WITH(inspiral_model_named("kludge"), Contains("'kludge'") && Contains("adiabatic"));
}

}  // namespace gsfdb::testing
