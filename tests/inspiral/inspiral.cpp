// Inspirals under the shipped force.
#include <gsfdb/inspiral.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "numerics/worst.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/runge_kutta.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;

double radius(const InspiralPoint& point) { return point.p / (1 + point.e * std::cos(point.chi)); }

/// d^2x/dtau^2 + Gamma u u = (mu/M) F in Schwarzschild coordinates, by the classical Runge-Kutta
/// rule in t. It shares only `Model::force` with the evolver.
class DirectMotion {
 public:
  DirectMotion(Orbit orbit, double chi, double mass_ratio) : mass_ratio_(mass_ratio) {
    const auto [p, e] = orbit;
    const double r = p / (1 + e * std::cos(chi));
    const double l = p / std::sqrt(p - 3 - e * e);
    const double u_r = e * std::sin(chi) * l * std::sqrt((p - 6 - 2 * e * std::cos(chi)) / p) / p;
    const double f = 1 - 2 / r;
    x_ = {r, 0, std::sqrt(u_r * u_r + f * (1 + l * l / (r * r))) / f, u_r, l / (r * r)};
  }

  void advance(double duration, int steps) {
    x_ = runge_kutta(x_, duration, steps, [this](const State& x) { return rates(x); });
  }

  double r() const { return x_[0]; }
  double phi() const { return x_[1]; }

 private:
  using State = std::array<double, 5>;  // r, phi, u^t, u^r, u^phi.

  /// The force on the tangent geodesic. The cubic (du/dphi)^2 in u = 1/r has the root 1/2 - 2/p.
  static Force force(double r, double energy, double u_r, double l) {
    double u = 0.5;
    for (int iteration = 0; iteration < 12; ++iteration) {
      u -= ((2 * u - 1) * u * u + (2 * u + energy * energy - 1) / (l * l)) /
           ((6 * u - 2) * u + 2 / (l * l));
    }
    const double p = 2 / (0.5 - u);
    const double e_cos = p / r - 1;
    const double e_sin = u_r * p / (l * std::sqrt((p - 6 - 2 * e_cos) / p));
    return shipped().force({p, std::hypot(e_cos, e_sin)}, std::atan2(e_sin, e_cos));
  }

  State rates(const State& x) const {
    const auto [r, phi, u_t, u_r, u_phi] = x;
    const double f = 1 - 2 / r;
    const Force pull = force(r, f * u_t, u_r, r * r * u_phi);
    State slopes{
        u_r, u_phi, mass_ratio_ * pull.t - 2 * u_t * u_r / (r * r * f),
        mass_ratio_ * pull.r + (u_r * u_r / f - f * u_t * u_t) / (r * r) + r * f * u_phi * u_phi,
        mass_ratio_ * pull.phi - 2 * u_r * u_phi / r};
    for (double& rate : slopes) rate /= u_t;  // From proper time to t.
    return slopes;
  }

  double mass_ratio_;
  State x_{};
};

}  // namespace

TEST_CASE("the osculating track solves the forced second-order equations of motion") {
  const double e = GENERATE(0.0, 1e-3, 0.45);
  CAPTURE(e);
  const Inspiral track = evolve(
      shipped(), {.start = {11, e}, .mass_ratio = 1e-2, .chi = 1, .duration = 3000, .samples = 11});
  REQUIRE(track.end == InspiralEnd::duration);
  CHECK(track.last.p < 10.9);
  DirectMotion direct({11, e}, 1, 1e-2);
  for (const InspiralPoint& point : track.points) {
    CHECK_THAT(radius(point), WithinAbs(direct.r(), 1e-6));
    CHECK_THAT(point.phi, WithinAbs(direct.phi(), 1e-6));
    direct.advance(300, 1500);
  }
}

TEST_CASE("with no force to speak of, every model follows the geodesic") {
  const InspiralModel kind = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  const double duration = GENERATE(1000.0, -1000.0);
  const InspiralPoint last =
      evolve(
          shipped(),
          {.start = {9, 0.4}, .mass_ratio = 1e-20, .chi = 9, .model = kind, .duration = duration})
          .last;
  DirectMotion direct({9, 0.4}, 9, 0);
  direct.advance(duration, 10000);
  CHECK_THAT(radius(last), WithinAbs(direct.r(), 1e-6));
  CHECK_THAT(last.phi, WithinAbs(direct.phi(), 1e-6));
  CHECK_THAT(last.chi, WithinAbs(9 + orbit_constants({9, 0.4}).omega_r * duration, 2));
}

TEST_CASE("forwards to the edge and then backwards returns to the start") {
  InspiralSettings settings{.start = {10, 0.3}, .mass_ratio = 1e-3, .chi = -2};
  settings.tolerance = 1e-7;
  settings.model = GENERATE(osculating, adiabatic);
  settings.distant_time = GENERATE(false, true);
  const InspiralPoint there = evolve(shipped(), settings).last;
  settings.start = {there.p, there.e};
  settings.chi = there.chi;
  settings.duration = -there.t;
  const InspiralPoint back = evolve(shipped(), settings).last;
  CHECK(back.t == -there.t);
  CHECK_THAT(back.p, WithinAbs(10, 1e-7));
  CHECK_THAT(back.e, WithinAbs(0.3, 1e-7));
  CHECK_THAT(back.chi, WithinAbs(-2, 1e-5));
  CHECK_THAT(back.phi, WithinAbs(-there.phi, 1e-5));
}

TEST_CASE("the osculating track approaches the adiabatic one in proportion to the mass ratio") {
  const auto distance = [](double mass_ratio) {
    InspiralSettings settings{
        .start = {11, 0.3}, .mass_ratio = mass_ratio, .duration = 50 / mass_ratio, .samples = 400};
    const Inspiral full = evolve(shipped(), settings);
    settings.model = adiabatic;
    const Inspiral averaged = evolve(shipped(), settings);
    std::array<double, 3> largest{};
    for (std::size_t k = 0; k < full.points.size(); ++k) {
      const InspiralPoint& a = full.points[k];
      const InspiralPoint& b = averaged.points[k];
      largest = {worst_of(largest[0], std::abs(a.p - b.p)),
                 worst_of(largest[1], std::abs(a.e - b.e)),
                 worst_of(largest[2], std::abs(a.phi - b.phi) / full.last.phi)};
    }
    return largest;
  };
  const auto heavy = distance(1e-3);
  const auto light = distance(1e-4);
  for (int k = 0; k < 3; ++k) CHECK_THAT(heavy[k] / light[k], WithinRel(10.0, 0.2));
}

TEST_CASE("the default tolerance converges the final phase at a mass ratio of 1e-5") {
  InspiralSettings settings{.start = {shipped().p_range(0.3).first + 0.7, 0.3}, .mass_ratio = 1e-5};
  settings.model = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  const InspiralPoint usual = evolve(shipped(), settings).last;
  settings.tolerance /= 100;
  const InspiralPoint tight = evolve(shipped(), settings).last;
  CHECK(usual.phi != tight.phi);
  CHECK_THAT(usual.phi, WithinAbs(tight.phi, 1e-3));
  CHECK_THAT(usual.chi, WithinAbs(tight.chi, 1e-3));
}

TEST_CASE("an inspiral stops on the edge that it meets, and says which") {
  const InspiralModel kind = GENERATE(osculating, adiabatic);
  const Domain domain = shipped().domain();
  const auto run = [&](Orbit start, double duration) {
    Inspiral track = evolve(
        shipped(), {.start = start, .mass_ratio = 1e-2, .model = kind, .duration = duration});
    REQUIRE(track.points.size() == 101);
    CHECK(track.points.back().t == track.last.t);
    CHECK_THAT(track.points[25].t, WithinRel(track.last.t / 4));
    CHECK(shipped().contains({track.last.p, track.last.e}));
    return track;
  };
  for (const double e : {0.0, 0.3}) {
    const Inspiral plunge = run({9, e}, 1e30);
    CHECK(to_string(plunge.end) == "gap_min");
    CHECK_THAT(gap({plunge.last.p, plunge.last.e}), WithinAbs(domain.gap_min, 1e-9));
    if (kind == adiabatic) CHECK((plunge.last.e == 0) == (e == 0));
  }
  const Inspiral wide = run({domain.p_max - 0.1, 0.1}, -1e30);
  CHECK(to_string(wide.end) == "p_max");
  CHECK_THAT(wide.last.p, WithinAbs(domain.p_max, 1e-9));
  const Inspiral eccentric = run({12, domain.e_max - 0.05}, -1e30);
  CHECK(to_string(eccentric.end) == "e_max");
  CHECK_THAT(eccentric.last.e, WithinAbs(domain.e_max, 1e-9));
}

TEST_CASE("a start on the edge goes on inwards, and stops at once outwards") {
  const Domain domain = shipped().domain();
  InspiralSettings settings{
      .start = {domain.p_max, domain.e_max}, .mass_ratio = 1e-6, .model = adiabatic};
  CHECK(evolve(shipped(), settings).end == InspiralEnd::gap_min);
  settings.start = {shipped().p_range(0.2).first, 0.2};
  settings.model = GENERATE(osculating, adiabatic);
  CHECK(evolve(shipped(), settings).last.t < 1000);
}

TEST_CASE("the track does not depend on the points asked for") {
  // Enough steps to thin the checkpoints.
  InspiralSettings settings{.start = {11, 0.4}, .mass_ratio = 1e-4, .samples = 5};
  settings.model = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  const Inspiral even = evolve(shipped(), settings);
  settings.times = {0, 1, even.points[1].t, even.points[3].t, even.points[3].t, 2 * even.last.t};
  const Inspiral chosen = evolve(shipped(), settings);
  REQUIRE(chosen.points.size() == 5);
  CHECK(chosen.end == InspiralEnd::gap_min);
  CHECK(chosen.points[1].t == 1);
  CHECK(chosen.points[2].phi == even.points[1].phi);
  CHECK(chosen.points[4].phi == even.points[3].phi);

  // A point that was reached from a checkpoint, against one at the end of an unbroken run.
  settings.times = {};
  settings.duration = even.points[3].t;
  CHECK(evolve(shipped(), settings).last.phi == even.points[3].phi);
}

TEST_CASE("times may come in any order and with both signs, and return as given") {
  InspiralSettings settings = binary_settings(1e6, 1e3, TimeUnit::years);
  settings.start = {10, 0.3};
  settings.phi = 5;
  settings.model = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  settings.times = {-0.002, 0.001, 0, 7, -0.001, 0.003, 0.001};
  const Inspiral track = evolve(shipped(), settings);
  std::erase(settings.times, 7);
  REQUIRE(track.points.size() == settings.times.size());
  CHECK(track.points[2].phi == 5);
  for (std::size_t k = 0; k < track.points.size(); ++k) {
    CHECK(track.points[k].t == settings.times[k]);
    const double in_m = settings.times[k] / (1e6 * solar_mass_seconds / year_seconds);
    const InspiralPoint alone = evolve(shipped(), {.start = {10, 0.3},
                                                   .mass_ratio = 1e-3,
                                                   .model = settings.model,
                                                   .duration = in_m,
                                                   .distant_time = true})
                                    .last;
    CHECK_THAT(track.points[k].phi, WithinAbs(5 + alone.phi, 1e-9));
  }
  CHECK(track.end == InspiralEnd::gap_min);
  CHECK(track.warnings.back().kind == InspiralWarning::Kind::edge);
  CHECK(track.warnings.back().t == track.last.t);
  CHECK_THAT(track.warnings.back().message, Contains("7 years") && Contains("gap_min"));
}

TEST_CASE("a trajectory gives a row at each step, piece by piece, and any other time it covers") {
  InspiralSettings settings = binary_settings(1e6, 10, TimeUnit::seconds);
  settings.start = {10, 0.6};
  settings.model = GENERATE(osculating, adiabatic, averaged, post_adiabatic);
  const double step = GENERATE(0.1, -0.1);
  settings.duration = 0.7 * step / 0.1;  // Just below seven steps.
  settings.step = 0.1;
  const Inspiral whole = evolve(shipped(), settings);
  Trajectory trajectory(shipped(), settings);
  REQUIRE(trajectory.size() == 8);
  for (int k = 7; k >= 0; --k) {
    InspiralPoint point;
    trajectory.read(k, {&point, 1});
    CHECK(point.t == k * step);
    CHECK(point.phi == whole.points[k].phi);
  }
  std::array<InspiralPoint, 2> points{{{.t = 3 * step}, {.t = step}}};
  trajectory.fill(points);
  CHECK(points[0].chi == whole.points[3].chi);
  CHECK_THROWS_AS(trajectory.read(7, points), std::invalid_argument);
  points[1].t = -step;
  CHECK_THROWS_WITH(trajectory.fill(points), Contains("0.1 s is outside the run"));
}

TEST_CASE("the rows of the adiabatic model follow a very eccentric geodesic through the whirl") {
  InspiralSettings settings{.start = {7.61, 0.79},
                            .mass_ratio = 1e-25,
                            .chi = 2,
                            .duration = 3000,
                            .samples = 500,
                            .tolerance = 1e-11};
  const Inspiral integrated = evolve(shipped(), settings);
  settings.model = adiabatic;
  const Inspiral summed = evolve(shipped(), settings);
  double error = 0;
  for (int k = 0; k < 500; ++k) {
    error = worst_of(error, std::abs(summed.points[k].chi - integrated.points[k].chi),
                     std::abs(summed.points[k].phi - integrated.points[k].phi));
  }
  CHECK(error < 1e-8);
}

TEST_CASE("the lifetime from the widest, most eccentric orbit has converged") {
  const Domain domain = shipped().domain();
  InspiralSettings settings{
      .start = {domain.p_max, domain.e_max}, .mass_ratio = 1e-5, .model = adiabatic};
  const double usual = evolve(shipped(), settings).last.t;
  settings.tolerance = 1e-13;
  CHECK_THAT(usual, WithinRel(evolve(shipped(), settings).last.t, 1e-11));
}

TEST_CASE("what deserves a warning is returned as data") {
  using Kind = InspiralWarning::Kind;
  const auto only_warning = [](const InspiralSettings& settings) {
    const Inspiral track = evolve(shipped(), settings);
    REQUIRE(track.warnings.size() == 1);
    return track.warnings.front();
  };
  const InspiralWarning edge = only_warning(
      {.start = {shipped().p_range(0.3).first, 0.3}, .mass_ratio = 1e-5, .duration = -1e5});
  CHECK(edge.kind == Kind::edge);
  CHECK_THAT(edge.message, Contains("gap_min") && Contains("-100000 M"));
  CHECK(only_warning({.start = {20, 0.3}, .mass_ratio = 0.5, .duration = 10}).kind ==
        Kind::mass_ratio);
  InspiralSettings kilograms = binary_settings(2e36, 2e31, TimeUnit::years);
  kilograms.start = {10, 0.3};
  kilograms.duration = 1;
  CHECK_THAT(only_warning(kilograms).message, Contains("kilograms"));
  CHECK(to_string(only_warning(kilograms).kind) == "masses");
  // The edge is the expected end of a run without a duration.
  CHECK(evolve(shipped(), {.start = {8, 0.3}, .mass_ratio = 1e-3}).warnings.empty());
}

TEST_CASE("a distant observer's clock runs faster by alpha times the mass ratio") {
  InspiralSettings settings{.start = {10, 0.3}, .mass_ratio = 1e-5, .duration = 2000};
  settings.model = GENERATE(osculating, averaged);
  const double phi = evolve(shipped(), settings).last.phi;
  settings.distant_time = true;
  CHECK(std::abs(evolve(shipped(), settings).last.phi - phi) > 1e-5);
  settings.duration = 2000 * (1 + 1e-5 * shipped().alpha({10, 0.3}));
  CHECK_THAT(evolve(shipped(), settings).last.phi, WithinAbs(phi, 1e-7));
}

TEST_CASE("without the conservative Lorenz-gauge force, the clock is a distant observer's anyway") {
  InspiralSettings settings{.start = {10, 0.4}, .mass_ratio = 1e-3, .duration = 2e4};
  settings.model = GENERATE(osculating, adiabatic, post_adiabatic);
  if (settings.model == osculating) settings.parts = ForceParts::dissipative;
  const double phi = evolve(shipped(), settings).last.phi;
  settings.distant_time = true;
  CHECK(evolve(shipped(), settings).last.phi == phi);
}

TEST_CASE("the adiabatic model takes and gives mean elements") {
  const InspiralPoint last = evolve(shipped(), {.start = {10, 0.6},
                                                .mass_ratio = 1e-20,
                                                .chi = 1,
                                                .model = adiabatic,
                                                .duration = 1000,
                                                .elements = InspiralElements::mean})
                                 .last;
  const OrbitConstants geodesic = orbit_constants({10, 0.6});
  CHECK_THAT(last.chi, WithinAbs(1 + 1000 * geodesic.omega_r, 1e-11));
  CHECK_THAT(last.phi, WithinAbs(1000 * geodesic.omega_phi, 1e-11));
}

TEST_CASE("too many rows are refused before the first step of an osculating run") {
  const InspiralSettings settings{.start = {10, 0.4},
                                  .mass_ratio = 1e-6,
                                  .progress = [](double) { throw std::runtime_error("it ran"); },
                                  .step = 0.1};
  CHECK_THROWS_WITH(evolve(shipped(), settings), Contains("more than the limit of 100000000"));
}

TEST_CASE("progress is reported, and can cancel the run") {
  std::vector<double> shares;
  InspiralSettings settings{.start = {11, 0.2}, .mass_ratio = 1e-4};
  settings.progress = [&](double share) {
    shares.push_back(share);
    if (share > 0.5) throw std::runtime_error("cancelled");
  };
  CHECK_THROWS_WITH(evolve(shipped(), settings), "cancelled");
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() < 0.6);
}

TEST_CASE("progress can cancel the rows of a fast model too") {
  const InspiralSettings settings{
      .start = {11, 0.2},
      .mass_ratio = 1e-5,
      .model = adiabatic,
      .samples = 100'000,
      .progress = [](double) { throw std::runtime_error("cancelled"); }};
  CHECK_THROWS_WITH(evolve(shipped(), settings), "cancelled");
}

TEST_CASE("bad settings are refused with the value and the cause") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const Orbit start{10, 0.3};
  const std::vector<std::pair<InspiralSettings, std::string>> refusals{
      {{.start = {6.5, 0.3}, .mass_ratio = 1e-3}, "separatrix"},
      {{.start = start, .mass_ratio = 0}, "mass ratio mu/M = 0"},
      {{.start = start, .mass_ratio = 1e5}, "mass ratio mu/M = 1e+05"},
      {{.start = start, .mass_ratio = nan}, "mass ratio"},
      {{.start = start, .mass_ratio = 1e-3, .chi = nan}, "chi"},
      {{.start = start, .mass_ratio = 1e-3, .duration = nan}, "duration"},
      {{.start = start, .mass_ratio = 1e-3, .samples = 1}, "samples 1"},
      {{.start = start, .mass_ratio = 1e-3, .times = {2, nan}}, "finite, and one is nan M"},
      {{.start = start, .mass_ratio = 1e-3, .duration = 1, .times = {1}}, "not both"},
      {{.start = start, .mass_ratio = 1e-3, .tolerance = 0}, "tolerance"},
      {{.start = start, .mass_ratio = 1e-3, .phi = nan}, "phi = nan"},
      {{.start = start, .mass_ratio = 1e-3, .elements = InspiralElements::mean},
       "only the adiabatic, averaged or post-adiabatic model takes mean elements"},
      {{.start = start, .mass_ratio = 1e-3, .model = InspiralModel{7}}, "model number 7"},
      {{.start = start, .mass_ratio = 1e-3, .model = averaged, .parts = ForceParts::dissipative},
       "only the osculating model takes parts"},
      {{.start = start, .mass_ratio = 1e-3, .parts = ForceParts::conservative}, "give a duration"},
      {{.start = start, .mass_ratio = 1e-3, .model = averaged, .secondary_spin = 0.5},
       "only the post-adiabatic model takes a secondary spin"},
      {{.start = start, .mass_ratio = 1e-3, .model = post_adiabatic, .secondary_spin = nan},
       "chi_2 = nan"},
      {{.start = start, .mass_ratio = 1e-3, .second_order_shift = 1}, "a second-order shift"},
      {{.start = start, .mass_ratio = 1e-3, .step = 0}, "step 0 M"},
      {{.start = start, .mass_ratio = 1e-3, .times = {1}, .step = 1}, "a step or times"},
      {{.start = start, .mass_ratio = 1e-3, .duration = 2e4, .step = 1e-4}, "more than the limit"},
      {{.start = start, .mass_ratio = 1e-3, .time_unit = TimeUnit::years}, "primary's mass"},
      {{.start = start, .mass_ratio = 1e-3, .primary_mass = -1}, "= -1"},
      {{.start = start, .mass_ratio = 1e-12}, "use the adiabatic model"}};
  for (const auto& refusal : refusals) {
    CHECK_THROWS_AS(evolve(shipped(), refusal.first), std::domain_error);
    CHECK_THROWS_WITH(evolve(shipped(), refusal.first), Contains(refusal.second));
  }
}

}  // namespace gsfdb::testing
