// The spinning small body: its orbit, and its inspiral.
#include <array>
#include <cmath>
#include <numbers>

#include <gsfdb/averaging.hpp>

#include "inspiral/rates/post_adiabatic/terms.hpp"
#include "tests/inspiral/circular.hpp"
#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/runge_kutta.hpp"

namespace gsfdb::testing {
namespace {

using enum InspiralModel;

/// The Mathisson-Papapetrou-Dixon equations with Tulczyjew's condition, to all orders in the spin,
/// in the equatorial plane and with phi as the independent variable. The body's mass is 1.
class SpinningBody {
 public:
  enum : int { t, r, phi };

  /// At a turning point, with u_phi = l.
  SpinningBody(double radius, double l, double s) {
    const double f = 1 - 2 / radius;
    const double energy = std::sqrt(f * (1 + l * l / (radius * radius)));
    x_[position + r] = radius;
    x_[momentum + t] = energy / f;
    x_[momentum + phi] = l / (radius * radius);
    x_[spin(r, t)] = -(x_[spin(t, r)] = -s * l / radius);
    x_[spin(phi, r)] = -(x_[spin(r, phi)] = s * energy / radius);
  }

  void advance(double angle) { x_ = runge_kutta(x_, angle, 2000, rates); }

  double at(int axis) const { return x_[position + axis]; }
  double radial_momentum() const { return x_[momentum + r]; }
  /// The constants of the two Killing vectors.
  double energy() const {
    return (1 - 2 / at(r)) * x_[momentum + t] - x_[spin(t, r)] / (at(r) * at(r));
  }
  double angular_momentum() const {
    return at(r) * (at(r) * x_[momentum + phi] + x_[spin(r, phi)]);
  }

 private:
  using State = std::array<double, 15>;
  using Vector = std::array<double, 3>;
  using Matrix = std::array<Vector, 3>;
  static constexpr int position = 0;
  static constexpr int momentum = 3;
  static constexpr int spin(int a, int b) { return 6 + 3 * a + b; }

  static State rates(const State& x) {
    const double radius = x[position + r];
    const double f = 1 - 2 / radius;
    const Vector metric{-f, 1 / f, radius * radius};
    // R_abcd S^cd / 2, from the sectional curvatures.
    Matrix tidal{};
    double norm = 1;
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b) {
        const double curvature = (a + b == t + r ? 2 : -1) / std::pow(radius, 3);
        tidal[a][b] = curvature * metric[a] * metric[b] * x[spin(a, b)];
        norm += tidal[a][b] * x[spin(a, b)] / 2;
      }
    }
    Vector v{x[momentum + t], x[momentum + r], x[momentum + phi]};
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b) {
        for (int c = 0; c < 3; ++c) v[a] += x[spin(a, b)] * tidal[b][c] * x[momentum + c] / norm;
      }
    }
    v = {v[t] / v[phi], v[r] / v[phi], 1};
    // Gamma^a_bc v^c.
    const double pull = 1 / (radius * radius * f);
    const Matrix connection{{{pull * v[r], pull * v[t], 0},
                             {pull * f * f * v[t], -pull * v[r], -radius * f * v[phi]},
                             {0, v[phi] / radius, v[r] / radius}}};
    State rates{v[t], v[r], v[phi]};
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b) {
        rates[momentum + a] -= connection[a][b] * x[momentum + b] + tidal[a][b] * v[b] / metric[a];
        rates[spin(a, b)] = x[momentum + a] * v[b] - x[momentum + b] * v[a];
        for (int c = 0; c < 3; ++c) {
          rates[spin(a, b)] -= connection[a][c] * x[spin(c, b)] + connection[b][c] * x[spin(a, c)];
        }
      }
    }
    return rates;
  }

  State x_{};
};

}  // namespace

TEST_CASE(
    "the spinning orbit solves the Mathisson-Papapetrou-Dixon equations but for terms in s^2") {
  const Orbit orbit = GENERATE(Orbit{10, 0.5}, Orbit{7, 0.2}, Orbit{20, 0.7});
  const OrbitConstants geodesic = orbit_constants(orbit);
  const Binding shifts = detail::spin_shifts(orbit);
  const auto misses = [&](double s) {
    const double k = 1 - s * geodesic.energy / geodesic.angular_momentum;
    SpinningBody body(k * orbit.p / (1 + orbit.e), std::sqrt(k) * geodesic.angular_momentum, s);
    body.advance(std::numbers::pi * geodesic.omega_phi / geodesic.omega_r);
    const double omega_r = geodesic.omega_r * (1 + s * shifts.delta_ln_omega);
    return std::array{
        body.at(SpinningBody::r) - k * orbit.p / (1 - orbit.e), body.radial_momentum(),
        body.at(SpinningBody::t) * omega_r - std::numbers::pi,
        body.energy() - geodesic.energy - s * shifts.delta_energy,
        body.angular_momentum() - geodesic.angular_momentum - s * shifts.delta_angular_momentum};
  };
  const auto large = misses(2e-3);
  const auto small = misses(1e-3);
  for (std::size_t k = 0; k < large.size(); ++k) {
    CAPTURE(orbit.p, k, small[k]);
    CHECK_THAT(large[k] / small[k], WithinAbs(4, 0.05));
  }
}

TEST_CASE("the spin's share of the circular phase is the published one") {
  for (const PublishedStretch& stretch : published_stretches) {
    const auto phase = [&](double spin) {
      return circular_change(stretch, {.model = post_adiabatic, .secondary_spin = spin}).phi;
    };
    CHECK_THAT(phase(1) - phase(0), WithinAbs(stretch.spin_phase, 0.005));
  }
}

TEST_CASE("along an eccentric spinning inspiral, E and J change as the fluxes say") {
  // So small a mass ratio leaves the terms in s alone.
  const double q = 1e-12;
  const double s = GENERATE(2e-5, -2e-5);
  InspiralSettings settings{.start = GENERATE(Orbit{10, 0.4}, Orbit{9, 0.8}, Orbit{30, 0.6}),
                            .mass_ratio = q,
                            .model = post_adiabatic,
                            .samples = 2001,
                            .elements = InspiralElements::mean,
                            .secondary_spin = s / q};
  settings.duration = 0.9 * evolve(shipped(), settings).last.t;
  const Inspiral track = evolve(shipped(), settings);
  CHECK(track.warnings.empty());
  Fluxes radiated;
  Fluxes by_spin;
  for (int k = 0; k < settings.samples; ++k) {
    const double simpson = k % (settings.samples - 1) == 0 ? 1 : k % 2 == 1 ? 4 : 2;
    const double weight = q * track.points[1].t * simpson / 3;
    const Orbit orbit{track.points[k].p, track.points[k].e};
    radiated.energy += weight * shipped().fluxes(orbit).energy;
    radiated.angular_momentum += weight * shipped().fluxes(orbit).angular_momentum;
    by_spin.energy += weight * s * shipped().spin_fluxes(orbit).energy;
    by_spin.angular_momentum += weight * s * shipped().spin_fluxes(orbit).angular_momentum;
  }
  const auto constants = [&](Orbit orbit) {
    const OrbitConstants geodesic = orbit_constants(orbit);
    const Binding shifts = detail::spin_shifts(orbit);
    return std::array{geodesic.energy + s * shifts.delta_energy,
                      geodesic.angular_momentum + s * shifts.delta_angular_momentum};
  };
  const auto first = constants(settings.start);
  const auto last = constants({track.last.p, track.last.e});
  CAPTURE(settings.start.p, s);
  CHECK_THAT(first[0] - last[0] - radiated.energy, WithinRel(by_spin.energy, 1e-3));
  CHECK_THAT(first[1] - last[1] - radiated.angular_momentum,
             WithinRel(by_spin.angular_momentum, 1e-3));
}

TEST_CASE("the spin's term in the rate of e is regular at e = 0") {
  const double p = GENERATE(6.03, 7.0, 50.0);
  const auto term = [&](double e) {
    InspiralSettings settings{.mass_ratio = 1e-6, .model = post_adiabatic};
    const double without = mean_rates(shipped(), {p, e}, settings).dlne_dt;
    settings.secondary_spin = 1;
    return mean_rates(shipped(), {p, e}, settings).dlne_dt - without;
  };
  CHECK(std::abs(term(0)) > 0);
  for (const double e : {1e-12, 1e-7, 1e-4}) CHECK_THAT(term(e), WithinRel(term(0), 2e-3));
}

TEST_CASE("a spin warns only where s is not small, and needs the spin fluxes") {
  InspiralSettings settings{.start = {10, 0.3},
                            .mass_ratio = 1e-6,
                            .model = post_adiabatic,
                            .duration = 1e4,
                            .secondary_spin = 80};
  CHECK(evolve(shipped(), settings).warnings.empty());
  settings.secondary_spin = -2e4;
  CHECK(warns(evolve(shipped(), settings), InspiralWarning::Kind::spin));
  const Model older(GSFDB_SOURCE_DIR "/tests/store/format2.sqlite");
  settings.start = {older.domain().p_max, 0};
  CHECK_THROWS_WITH(evolve(older, settings), Contains("no spin fluxes"));
}

}  // namespace gsfdb::testing
