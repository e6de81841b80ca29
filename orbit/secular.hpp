// What one radial period does to an orbit: the link between the fluxes and the hybrid force.
#pragma once

#include <array>

#include <gsfdb/orbit.hpp>
#include <gsfdb/osculating.hpp>

#include "orbit/force_basis.hpp"

namespace gsfdb {

/// The changes of E and L over one radial period, divided by 2 pi, per unit mu/M. Unlike the
/// fluxes, they fix the hybrid force without an elliptic integral.
template <class Real>
struct SecularChange {
  Real torque;  ///< The chi mean of dL/dchi.
  /// The chi mean of (dE/dchi - Omega dL/dchi) / e^2, where Omega is `chi_mean_dphi_dt`.
  Real excess;
};

/// The mean of dphi/dt over chi, in units of 1/M.
double chi_mean_dphi_dt(Orbit orbit);

SecularChange<double> secular_change(Orbit orbit, const Fluxes& fluxes);

/// The inverse of `secular_change`. It sets the two totals and `eccentric_excess`.
Fluxes total_fluxes(Orbit orbit, SecularChange<double> change);

/// `constants` are those of the orbit.
AveragedRates averaged_rates(Orbit orbit, const OrbitConstants& constants,
                             SecularChange<double> change);

/// The coefficient R_1 of sin(chi) in r^2 F^r that gives a force this `excess`, when harmonics 1
/// to 3 of its torque l are `torque_cosines`. It solves
///   e^2 excess = chi mean of (dphi/dt - Omega) l + e R_1 / (2 p E),
/// where dphi/dt = (L / (E p^3)) (p - 2 + (2p - 6) e c + (p - 6) e^2 c^2 - 2 e^3 c^3), c =
/// cos(chi).
template <class Real>
Real balancing_radial_sine(const ForceFrame<Real>& frame, const Real& excess,
                           const std::array<Real, 3>& torque_cosines) {
  const Real& p = frame.p;
  const Real& e = frame.e;
  const Real carried = (2 * p - 6 - 1.5 * e * e) * torque_cosines[0] +
                       0.5 * e * (p - 6) * torque_cosines[1] - 0.5 * e * e * torque_cosines[2];
  return 2 * e * p * frame.energy * excess -
         frame.angular_momentum * frame.inverse_p * frame.inverse_p * carried;
}

}  // namespace gsfdb
