#include "tests/interp/toy_force.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "orbit/geodesic.hpp"
#include "orbit/secular.hpp"

namespace gsfdb::testing {
namespace {

std::vector<Harmonic> toy_harmonics(Orbit orbit, int count) {
  const Geodesic geodesic(orbit.p, orbit.e);
  const int points = count + static_cast<int>(36 / analytic_width(orbit, 1));
  std::vector<Harmonic> harmonics(count);
  for (int k = 0; k < points; ++k) {
    const double chi = std::numbers::pi * (k + 0.5) / points;
    const auto x = geodesic.at(chi);
    const double u = 1 / x.r;
    const double l = geodesic.angular_momentum;
    const Harmonic value{
        2 - 7 * u + 3 * x.u_r * x.u_r, 30 * x.u_r * u * u * x.u_t * orbit.p / (orbit.p - 6),
        x.u_r * l * u * u * x.dtau_dchi, -6.4 * l * u * u * u * u * x.u_t * x.dtau_dchi};
    const std::complex<double> turn = std::polar(1.0, chi);
    std::complex<double> phase = 2.0 / points;
    for (Harmonic& harmonic : harmonics) {
      harmonic.radial_cons += value.radial_cons * phase.real();
      harmonic.radial_diss += value.radial_diss * phase.imag();
      harmonic.torque_cons += value.torque_cons * phase.imag();
      harmonic.torque_diss += value.torque_diss * phase.real();
      phase *= turn;
    }
  }
  harmonics[0].radial_cons /= 2;
  harmonics[0].torque_diss /= 2;
  return harmonics;
}

}  // namespace

store::ForceNode toy_force(Orbit orbit, double cutoff) {
  const int count = 4 + static_cast<int>(-std::log(cutoff) / analytic_width(orbit, 1));
  const double p = orbit.p;
  return {.harmonics = toy_harmonics(orbit, std::min(count, store::max_harmonics)),
          .alpha = orbit_constants(orbit).omega_r * p / std::sqrt(p - 6 + orbit.e * orbit.e),
          .error = cutoff};
}

Fluxes toy_fluxes(Orbit orbit) {
  const std::vector<Harmonic> h = toy_harmonics(orbit, 4);
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  const double without_excess =
      balancing_radial_sine(frame, 0.0, {h[1].torque_diss, h[2].torque_diss, h[3].torque_diss});
  const double per_excess = balancing_radial_sine(frame, 1.0, {});
  Fluxes fluxes =
      total_fluxes(orbit, {h[0].torque_diss, (h[1].radial_diss - without_excess) / per_excess});
  const double share = std::pow(orbit.p / (1 + orbit.e * orbit.e) - 1, -4);
  fluxes.energy_horizon = share * fluxes.energy;
  fluxes.angular_momentum_horizon = share / 2 * fluxes.angular_momentum;
  fluxes.energy_infinity = fluxes.energy - fluxes.energy_horizon;
  fluxes.angular_momentum_infinity = fluxes.angular_momentum - fluxes.angular_momentum_horizon;
  fluxes.error = 1e-13;
  return fluxes;
}

store::Contents toy_contents(store::Chart chart, store::GridShape force_shape,
                             store::GridShape flux_shape, double cutoff) {
  store::Contents contents{chart, force_shape, flux_shape, {}, {}};
  for (int index = 0; index < force_shape.size(); ++index) {
    contents.forces.push_back(toy_force(node_orbit(chart, force_shape, index), cutoff));
  }
  for (int index = 0; index < flux_shape.size(); ++index) {
    contents.fluxes.push_back(toy_fluxes(node_orbit(chart, flux_shape, index)));
  }
  return contents;
}

}  // namespace gsfdb::testing
