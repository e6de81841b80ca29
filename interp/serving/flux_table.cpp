#include "interp/serving/flux_table.hpp"

namespace gsfdb::detail {

Fluxes FluxTable::fluxes(Orbit orbit) const {
  const Lanes lanes = plane.at(orbit);
  Fluxes fluxes = total_fluxes(orbit, rescaled_change({orbit.p, orbit.e}, lanes));
  const double scale = horizon_scale(orbit);
  fluxes.energy_horizon = fluxes.energy * scale * lanes[flux_lane::energy_horizon];
  fluxes.angular_momentum_horizon =
      fluxes.angular_momentum * scale * lanes[flux_lane::angular_momentum_horizon];
  fluxes.energy_infinity = fluxes.energy - fluxes.energy_horizon;
  fluxes.angular_momentum_infinity = fluxes.angular_momentum - fluxes.angular_momentum_horizon;
  fluxes.error = lanes[flux_lane::error];
  return fluxes;
}

}  // namespace gsfdb::detail
