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

/// Of the horizon's share of each flux. Like all factors of what is even in e, it is even too.
inline double horizon_scale(Orbit orbit) {
  const double u = (1 + orbit.e * orbit.e) / orbit.p;
  return u * u * u * u;
}

/// Of alpha and z1, which are time averages, near that of 1/r. Their integrals over a period are
/// smoother.
template <class Real>
Real time_mean_scale(const Real& p, const Real& e2, const Real& omega_r) {
  using std::sqrt;
  return omega_r * p / sqrt((p - 6) * (1 - e2));
}

inline double time_mean_scale(Orbit orbit) {
  return time_mean_scale(orbit.p, orbit.e * orbit.e, orbit_constants(orbit).omega_r);
}

/// Of the coefficient a_k of a multipole. A circular orbit has only k = 0, and no wave at m = 0.
inline double amplitude_scale(Orbit orbit, double y, int m, int k) {
  return (k == 0 && m != 0 ? 1 : y) / orbit.p;
}

}  // namespace gsfdb::detail
