// From the two series of `Harmonic` to the components of the force, in any floating-point type.
#pragma once

#include <cmath>

#include <gsfdb/orbit.hpp>

#include "orbit/geodesic.hpp"

namespace gsfdb {

/// At one point of an orbit, the vector orthogonal to u with r^2 F^r = radial and
/// F_phi dtau/dchi = torque. It is linear in both, and these are its coefficients.
template <class Real>
struct ForceBasis {
  Real t_per_radial, r_per_radial, t_per_torque, phi_per_torque;

  Real t(const Real& radial, const Real& torque) const {
    return t_per_radial * radial + t_per_torque * torque;
  }
  Real r(const Real& radial) const { return r_per_radial * radial; }
  Real phi(const Real& torque) const { return phi_per_torque * torque; }
};

/// What `ForceBasis` needs of a geodesic, with the divisions that do not depend on chi done once.
template <class Real>
struct ForceFrame {
  Real p, e, inverse_p, inverse_energy, angular_momentum;

  /// Orthogonality is E F^t = u^r F^r / f + L F^phi, with u^r = (e L / p) sin(chi) dchi/dphi and
  /// dtau/dchi = (r^2 / L) dphi/dchi. Osburn et al. (2014), arXiv:1409.4419, Sec. II A.
  ForceBasis<Real> at(const Real& cos_chi, const Real& sin_chi) const {
    using std::sqrt;
    const Real inverse_r = (1 + e * cos_chi) * inverse_p;
    const Real inverse_r2 = inverse_r * inverse_r;
    const Real l_dchi_dphi = angular_momentum * sqrt((p - 6 - 2 * e * cos_chi) * inverse_p);
    const Real phi_per_torque = l_dchi_dphi * (inverse_r2 * inverse_r2);
    return {
        l_dchi_dphi * (e * inverse_p * inverse_energy * sin_chi * inverse_r2 / (1 - 2 * inverse_r)),
        inverse_r2, angular_momentum * inverse_energy * phi_per_torque, phi_per_torque};
  }
};

template <class Real>
ForceFrame<Real> force_frame(const Geodesic<Real>& geodesic) {
  return {geodesic.p, geodesic.e, 1 / geodesic.p, 1 / geodesic.energy, geodesic.angular_momentum};
}

/// The force whose four series have these sums at the basis's point.
inline Force assemble_force(const ForceBasis<double>& basis, const Harmonic& sum, double error) {
  const ForceVector cons{basis.t(sum.radial_cons, sum.torque_cons), basis.r(sum.radial_cons),
                         basis.phi(sum.torque_cons)};
  const ForceVector diss{basis.t(sum.radial_diss, sum.torque_diss), basis.r(sum.radial_diss),
                         basis.phi(sum.torque_diss)};
  return {cons.t + diss.t, cons.r + diss.r, cons.phi + diss.phi, cons, diss, error};
}

}  // namespace gsfdb
