// Users' own rates and forces, and the parts of ours.
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

#include <gsfdb/averaging.hpp>

#include "tests/inspiral/plain_integrator.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;
constexpr double forever = std::numeric_limits<double>::infinity();

InspiralSettings mean_run(Orbit start, InspiralModel model = averaged) {
  return {.start = start, .mass_ratio = 1e-4, .model = model, .elements = InspiralElements::mean};
}

/// This many times the adiabatic rates of p and e.
ExtraRates radiation_times(double factor) {
  return for_each_orbit([factor](Orbit orbit) {
    const AveragedRates own = shipped().averages(orbit);
    return MeanRates{factor * 1e-4 * own.dp_dt, factor * 1e-4 * own.dlne_dt};
  });
}

}  // namespace

TEST_CASE("extra rates of zero give the same run, to every edge") {
  Uniform uniform;
  const Domain domain = shipped().domain();
  for (int k = 0; k < 36; ++k) {
    const double e = k % 5 == 0 ? 0 : k % 5 == 1 ? domain.e_max : domain.e_max * uniform();
    const auto [least, greatest] = shipped().p_range(e);
    const double share = k % 7 < 2 ? k % 7 : std::pow(uniform(), 4);
    InspiralSettings settings = mean_run({least + (greatest - least) * share, e},
                                         std::array{adiabatic, averaged, post_adiabatic}[k % 3]);
    settings.start.p = std::min(settings.start.p, greatest);
    settings.duration = k % 2 == 0 ? forever : -forever;
    if (k % 4 < 2) settings.elements = InspiralElements::osculating;
    settings.row_elements = InspiralElements::mean;
    CAPTURE(k, settings.start.p, e);
    const Inspiral own = evolve(shipped(), settings);
    settings.extra_rates = radiation_times(0);
    const Inspiral extended = evolve(shipped(), settings);
    CHECK(extended.end == own.end);
    CHECK_THAT(extended.last.t, WithinRel(own.last.t, 1e-6));
    CHECK_THAT(extended.last.p, WithinRel(own.last.p, 1e-7));
    CHECK_THAT(extended.last.phi, WithinRel(own.last.phi, 1e-6));
  }
}

TEST_CASE("a drag, a push and a turning track agree with a plain integrator") {
  InspiralSettings settings = mean_run({11, 0.4}, GENERATE(adiabatic, averaged, post_adiabatic));
  settings.extra_rates = GENERATE(radiation_times(1), radiation_times(-2), radiation_times(-1),
                                  // The gap grows while e falls, and shrinks later.
                                  for_each_orbit([](Orbit x) {
                                    return MeanRates{2e-5 * x.e, -5e-6, 1e-4, -1e-4 * x.e};
                                  }));
  settings.duration = GENERATE(3e5, -5e4);
  const InspiralPoint last = evolve(shipped(), settings).last;
  const InspiralPoint plain =
      plainly_integrated({0, settings.start.p, settings.start.e, 0, 0}, *settings.duration, 600,
                         [&](Orbit orbit) { return mean_rates(shipped(), orbit, settings); });
  CHECK(last.t == plain.t);
  CHECK_THAT(last.p, WithinAbs(plain.p, 1e-8));
  CHECK_THAT(last.e, WithinAbs(plain.e, 1e-9));
  CHECK_THAT(last.chi, WithinAbs(plain.chi, 1e-5));
  CHECK_THAT(last.phi, WithinAbs(plain.phi, 1e-5));
}

TEST_CASE("doubled rates give the osculating rows of twice the mass ratio") {
  InspiralSettings settings{.start = {10, 0.6}, .mass_ratio = 2e-4, .chi = 2, .model = adiabatic};
  const Inspiral heavy = evolve(shipped(), settings);
  settings.mass_ratio = 1e-4;
  settings.extra_rates = radiation_times(1);
  const Inspiral dragged = evolve(shipped(), settings);
  for (const int k : {1, 50, 99}) {
    CHECK_THAT(dragged.points[k].phi, WithinAbs(heavy.points[k].phi, 1e-5));
  }
  settings.duration = heavy.last.t;
  CHECK_THAT(p_ending_at_edge(shipped(), settings), WithinAbs(10, 1e-8));
}

TEST_CASE("a stiff trap holds the orbit in few calls, and needs a duration") {
  int calls = 0;
  InspiralSettings settings = mean_run({10, 0.3}, adiabatic);
  settings.extra_rates = [&](std::span<const Orbit> orbits, std::span<MeanRates> added) {
    ++calls;
    REQUIRE(added.size() == orbits.size());
    for (std::size_t k = 0; k < orbits.size(); ++k) added[k].dp_dt = 1e-2 * (9 - orbits[k].p);
  };
  settings.duration = 1e9;
  const InspiralPoint last = evolve(shipped(), settings).last;
  CHECK_THAT(1e-2 * (last.p - 9), WithinRel(1e-4 * shipped().averages({last.p, 0}).dp_dt, 1e-6));
  CHECK(calls < 1000);
  settings.duration.reset();
  CHECK_THROWS_WITH(evolve(shipped(), settings), Contains("meets no edge") && Contains("duration"));
}

TEST_CASE("a jump in the extra rates is followed, and chatter is refused") {
  InspiralSettings settings = mean_run({10, 0}, adiabatic);
  const auto lifetime = [&](double p) {
    return evolve(shipped(), mean_run({p, 0}, adiabatic)).last.t;
  };
  settings.extra_rates = for_each_orbit(
      [](Orbit x) { return MeanRates{x.p < 9 ? 1e-4 * shipped().averages(x).dp_dt : 0}; });
  CHECK_THAT(evolve(shipped(), settings).last.t, WithinRel(lifetime(10) - lifetime(9) / 2, 1e-7));
  settings.extra_rates = for_each_orbit([](Orbit x) { return MeanRates{x.p < 9 ? 1e-4 : 0}; });
  CHECK_THROWS_WITH(evolve(shipped(), settings),
                    Contains("extra_rates cannot be followed past p = "));
}

TEST_CASE("a user's exception passes unchanged, and NaN names the function and the orbit") {
  struct Own {};
  const double nan = std::numeric_limits<double>::quiet_NaN();
  InspiralSettings settings = mean_run({10, 0.25});
  settings.extra_rates =
      for_each_orbit([](Orbit x) { return x.p < 9 ? throw Own{} : MeanRates{}; });
  CHECK_THROWS_AS(evolve(shipped(), settings), Own);
  settings.extra_rates = for_each_orbit([&](Orbit) { return MeanRates{.dchi_dt = nan}; });
  CHECK_THROWS_WITH(evolve(shipped(), settings),
                    Contains("extra_rates gave dchi_dt = nan at p = 10, e = 0.25"));

  settings = {.start = {10, 0.25}, .mass_ratio = 1e-3};
  settings.extra_force = [](Orbit x, double) { return x.p < 9.9 ? throw Own{} : AddedForce{}; };
  CHECK_THROWS_AS(evolve(shipped(), settings), Own);
  settings.extra_force = [&](Orbit, double) { return AddedForce{0, nan}; };
  CHECK_THROWS_WITH(evolve(shipped(), settings),
                    Contains("extra_force gave F^phi = nan at p = 10, e = 0.25, chi = 0"));
  settings.model = averaged;
  CHECK_THROWS_WITH(evolve(shipped(), settings), Contains("only the osculating model"));
}

TEST_CASE("an extra force that cancels one part gives the run with the other") {
  const ForceParts kept = GENERATE(ForceParts::dissipative, ForceParts::conservative);
  InspiralSettings settings{.start = {10, 0.4}, .mass_ratio = 1e-3, .chi = 1, .duration = 3e4};
  const double whole = evolve(shipped(), settings).last.phi;
  settings.parts = kept;
  const InspiralPoint part = evolve(shipped(), settings).last;
  settings.parts = ForceParts::all;
  settings.extra_force = [&](Orbit orbit, double chi) {
    const Force force = shipped().force(orbit, chi);
    const ForceVector& other =
        kept == ForceParts::dissipative ? force.conservative : force.dissipative;
    return AddedForce{-other.r, -other.phi};
  };
  const InspiralPoint cancelled = evolve(shipped(), settings).last;
  CHECK(std::abs(part.phi - whole) > 0.1);
  CHECK_THAT(cancelled.phi, WithinAbs(part.phi, 1e-5));
  CHECK_THAT(cancelled.p, WithinAbs(part.p, 1e-8));
  CHECK((std::abs(part.p - 10) < 0.02) == (kept == ForceParts::conservative));
  if (kept == ForceParts::conservative) {
    settings.duration.reset();
    CHECK_THROWS_WITH(evolve(shipped(), settings), Contains("has met no edge"));
  }
}

}  // namespace gsfdb::testing
