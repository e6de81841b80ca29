// The factors that are divided out of the data before it is interpolated.
#pragma once

#include <array>
#include <cmath>

#include <gsfdb/orbit.hpp>

namespace gsfdb::detail {

/// The leading behaviour of each quantity, in the weak field and at the separatrix. What is left
/// is of one size everywhere, so that a uniform error is a uniform relative error.
template <class Real>
struct Scales {
  Real radial_diss, torque_cons, torque_diss, excess;  // That of radial_cons is 1.

  Scales(const Real& p, const Real& e) {
    using std::sqrt;
    // The radial period grows by about this factor towards the separatrix.
    const Real whirl2 = p / (p - 6);
    const Real whirl = sqrt(whirl2);
    const Real u = 1 / p;
    const Real v = sqrt(u);
    // The two sine series vanish on circular orbits.
    radial_diss = e * u * u * v * whirl;
    torque_cons = e * v;
    torque_diss = u * u * whirl;
    excess = torque_diss * whirl2 * u * v;
  }

  /// For the four series at n >= 1. The cosines get y rather than e, which is far smaller near
  /// the separatrix and would magnify the solver's errors there.
  std::array<Real, 4> waves(const Real& y) const {
    return {y, radial_diss, torque_cons, y * torque_diss};
  }
};

/// Of the horizon's share of each flux.
inline double horizon_scale(Orbit orbit) {
  const double u = (1 + orbit.e) / orbit.p;
  return u * u * u * u;
}

/// Of alpha, which is a time average, near that of 1/r. Its integral over a period is smoother.
inline double alpha_scale(Orbit orbit) {
  return orbit_constants(orbit).omega_r * orbit.p /
         std::sqrt((orbit.p - 6) * (1 - orbit.e * orbit.e));
}

}  // namespace gsfdb::detail
