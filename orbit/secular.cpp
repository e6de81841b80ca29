#include "orbit/secular.hpp"

#include "orbit/geodesic.hpp"

namespace gsfdb {

double chi_mean_dphi_dt(Orbit orbit) {
  const auto [p, e] = orbit;
  const Geodesic geodesic(p, e);
  return geodesic.angular_momentum * (p - 2 + (p - 6) * e * e / 2) / (geodesic.energy * p * p * p);
}

SecularChange<double> secular_change(Orbit orbit, const Fluxes& fluxes) {
  const auto [omega_r, omega_phi, shift] = orbit_frequencies(orbit);
  return {.torque = -fluxes.angular_momentum / omega_r,
          .excess = (shift * fluxes.angular_momentum - fluxes.eccentric_excess) / omega_r};
}

Fluxes total_fluxes(Orbit orbit, SecularChange<double> change) {
  const auto [omega_r, omega_phi, shift] = orbit_frequencies(orbit);
  Fluxes fluxes;
  fluxes.angular_momentum = -omega_r * change.torque;
  fluxes.energy =
      -omega_r * (chi_mean_dphi_dt(orbit) * change.torque + orbit.e * orbit.e * change.excess);
  fluxes.eccentric_excess = shift * fluxes.angular_momentum - omega_r * change.excess;
  return fluxes;
}

AveragedRates averaged_rates(Orbit orbit, const OrbitConstants& constants,
                             SecularChange<double> change) {
  // Differentiating L(p, e) and E(p, e) gives two equations for p' and w = (e^2)' / e^2, per
  // unit chi. The factor e^2 of the second is divided out by hand. With g = p - 6 and u = e^2:
  //   (g - 2u) p' + p u w = from_torque,      a p' + p b w = from_excess.
  const double p = orbit.p;
  const double g = p - 6;
  const double u = orbit.e * orbit.e;
  const double norm = p - 3 - u;
  const double a = 12 - 2 * g - 1.5 * g * g + u * (g - 4);
  const double b = g * (g + 3 - u / 2);
  const double from_torque = 2 * constants.angular_momentum * change.torque * norm * norm / p;
  const double from_excess = 2 * constants.energy * change.excess * p * p * norm * norm;
  const double per_time = constants.omega_r / (gap(orbit) * (g + 2 * orbit.e) * norm);
  return {.dp_dt = per_time * (b * from_torque - u * from_excess),
          .dlne_dt = per_time * ((g - 2 * u) * from_excess - a * from_torque) / (2 * p)};
}

}  // namespace gsfdb
