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
  Real r_per_radial, phi_per_torque, t_per_r, t_per_phi;

  Real r(const Real& radial) const { return r_per_radial * radial; }
  Real phi(const Real& torque) const { return phi_per_torque * torque; }
  Real t(const Real& radial, const Real& torque) const {
    return t_per_r * r(radial) + t_per_phi * phi(torque);
  }
};

/// What `ForceBasis` needs of a geodesic, with the divisions that do not depend on chi done once.
template <class Real>
struct ForceFrame {
  Real p, e, energy, angular_momentum;
  Real inverse_p = 1 / p;
  Real e_over_p = e * inverse_p;
  Real mean_dchi_dphi2 = (p - 6) * inverse_p;
  Real impact_parameter = angular_momentum / energy;

  /// Orthogonality is E F^t = u^r F^r / f + L F^phi, with u^r = (e L / p) sin(chi) dchi/dphi and
  /// dtau/dchi = (r^2 / L) dphi/dchi. Osburn et al. (2014), arXiv:1409.4419, Sec. II A.
  /// Eqs. (2.2) and (2.9) there.
  ForceBasis<Real> at(const Real& cos_chi, const Real& sin_chi) const {
    using std::sqrt;
    const Real swing = e_over_p * cos_chi;
    const Real inverse_r = inverse_p + swing;
    const Real inverse_r2 = inverse_r * inverse_r;
    const Real dchi_dphi = sqrt(mean_dchi_dphi2 - 2 * swing);
    return {inverse_r2, angular_momentum * (inverse_r2 * inverse_r2) * dchi_dphi,
            impact_parameter * e_over_p * sin_chi / (1 - 2 * inverse_r) * dchi_dphi,
            impact_parameter};
  }
};

template <class Real>
ForceFrame<Real> force_frame(const Geodesic<Real>& geodesic) {
  return {geodesic.p, geodesic.e, geodesic.energy, geodesic.angular_momentum};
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
