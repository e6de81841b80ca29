// Rough sizes, against which both methods weigh the error of a mode. M = mu = 1.
#pragma once

#include <algorithm>
#include <cmath>

#include <gsfdb/orbit.hpp>

namespace gsfdb::generator {

/// The sizes of r^2 F for the smaller conservative and the smaller dissipative part.
struct ForceScales {
  double conservative = 0;
  double dissipative = 0;
};

/// The Newtonian force has r^2 F = 2, and radiation reaction is some 10 v^5 at periapsis.
inline ForceScales force_scales(Orbit orbit) {
  // Two of the four parts vanish in proportion to e.
  const double oscillation = orbit.e == 0 ? 1 : std::min(1.0, 3 * orbit.e);
  return {oscillation, 10 * oscillation * std::pow(orbit.p / (1 + orbit.e), -2.5)};
}

/// The error in r^2 F per unit of round-off in the mode l = m = 1 of this frequency. Measured.
inline double dipole_amplification(Orbit orbit, double omega) {
  const double phase = omega * orbit.p / (1 + orbit.e);
  return 1 + 3 / (phase * phase);
}

}  // namespace gsfdb::generator
