#include "interp/serving/spin_flux_table.hpp"

#include <cmath>

#include "orbit/frequencies.hpp"

namespace gsfdb::detail {

Fluxes SpinFluxTable::slopes(Orbit orbit, const Fluxes& fluxes) const {
  const Lanes lanes = plane.at(orbit);
  const double scale = 1 / std::sqrt(orbit.p);
  Fluxes slopes;
  slopes.angular_momentum = scale * lanes[spin_lane::angular_momentum] * fluxes.angular_momentum;
  slopes.eccentric_excess = scale * lanes[spin_lane::excess] * fluxes.eccentric_excess;
  slopes.energy_horizon = scale * lanes[spin_lane::energy_horizon] * fluxes.energy_horizon;
  slopes.angular_momentum_horizon =
      scale * lanes[spin_lane::angular_momentum_horizon] * fluxes.angular_momentum_horizon;

  // Each mode carries its frequency times its action, and the spin multiplies every frequency by
  // 1 + s w. Serving the energy from that identity keeps de/dt regular at e = 0.
  const OrbitConstants constants = orbit_constants(orbit);
  const double w = 1.5 / (constants.angular_momentum * geodesic_clocks(orbit).u0.value());
  slopes.energy = constants.omega_phi * slopes.angular_momentum +
                  orbit.e * orbit.e * slopes.eccentric_excess + w * fluxes.energy;
  slopes.energy_infinity = slopes.energy - slopes.energy_horizon;
  slopes.angular_momentum_infinity = slopes.angular_momentum - slopes.angular_momentum_horizon;
  slopes.error = lanes[spin_lane::error] + fluxes.error;
  return slopes;
}

}  // namespace gsfdb::detail
