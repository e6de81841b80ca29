// An osculating evolver of one's own: fixed Runge-Kutta steps, with the force from a tracker.
#include <array>
#include <cmath>
#include <cstdio>
#include <exception>
#include <numbers>

#include <gsfdb/tracker.hpp>

namespace {

constexpr double mass_ratio = 1e-5;

/// The time t in units of M, then p, e, the periapsis phase chi0, and the azimuth phi.
using State = std::array<double, 5>;

/// The slopes in a phase psi that advances as on the tangent geodesic, so that chi = psi - chi0.
/// Near e = 0, evolve e cos(chi0) and e sin(chi0) instead.
State slopes(gsfdb::Tracker& tracker, double psi, const State& state) {
  const auto [t, p, e, chi0, phi] = state;
  const double chi = psi - chi0;
  const double swing = e * std::cos(chi);
  // Osburn et al. (2014), arXiv:1409.4419, Sec. II A.
  const double dphi_dpsi = std::sqrt(p / (p - 6 - 2 * swing));
  const double dt_dpsi = dphi_dpsi * p * std::sqrt(p * ((p - 2) * (p - 2) - 4 * e * e)) /
                         ((p - 2 - 2 * swing) * (1 + swing) * (1 + swing));

  const gsfdb::OsculatingRates rates = tracker.rates({.p = p, .e = e}, chi);
  const double weight = mass_ratio * dt_dpsi;
  return {dt_dpsi, weight * rates.dp_dt, weight * rates.de_dt, weight * rates.e_dchi0_dt / e,
          dphi_dpsi};
}

State moved(State state, double step, const State& slope) {
  for (std::size_t k = 0; k < state.size(); ++k) state[k] += step * slope[k];
  return state;
}

State runge_kutta_step(gsfdb::Tracker& tracker, double psi, const State& state, double step) {
  const State k1 = slopes(tracker, psi, state);
  const State k2 = slopes(tracker, psi + step / 2, moved(state, step / 2, k1));
  const State k3 = slopes(tracker, psi + step / 2, moved(state, step / 2, k2));
  const State k4 = slopes(tracker, psi + step, moved(state, step, k3));
  return moved(moved(moved(moved(state, step / 6, k1), step / 3, k2), step / 3, k3), step / 6, k4);
}

}  // namespace

int main() try {
  const gsfdb::Model model;
  gsfdb::Tracker tracker(model);  // One for each thread.

  constexpr int steps_per_cycle = 20;
  constexpr int steps_per_row = 2000 * steps_per_cycle;
  constexpr double step = 2 * std::numbers::pi / steps_per_cycle;
  State state{0, 11, 0.18, 0, 0};
  std::puts("        t (M)          p          e         phi");
  for (int k = 0; k <= 5 * steps_per_row; ++k) {
    if (k % steps_per_row == 0) {
      std::printf("%13.1f%11.6f%11.6f%12.3f\n", state[0], state[1], state[2], state[4]);
    }
    state = runge_kutta_step(tracker, k * step, state, step);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
