// From the losses of the two actions to the rates of p and e. docs/post-adiabatic.md, "The
// actions".
#pragma once

#include "orbit/secular.hpp"

namespace gsfdb::detail {

/// The rates on a geodesic that loses L at the rate `angular`, and its radial action at the rate
/// e^2 `radial` / Omega_r. They are linear in both, and finite at e = 0. With the fluxes Ldot and
/// (Edot - Omega_phi Ldot) / e^2, they are the adiabatic ones.
inline AveragedRates rates_from_losses(Orbit orbit, double angular, double radial) {
  return averaged_rates(
      orbit, orbit_constants(orbit),
      secular_change(orbit, {.angular_momentum = angular, .eccentric_excess = radial}));
}

}  // namespace gsfdb::detail
