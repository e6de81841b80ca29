// The conservative shifts, from the redshift and the first law of binary mechanics.
// docs/post-adiabatic.md, "The conservative shifts".
#include <gsfdb/post_adiabatic.hpp>

#include <algorithm>

#include "inspiral/rates/post_adiabatic/action_rates.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb {
namespace {

/// The derivative in one action at a fixed value of the other, from slopes in p and e^2.
struct ActionDerivative {
  double dp, de2;

  double of(double d_dp, double d_de2) const { return d_dp * dp + d_de2 * de2; }
  double of_logarithm(const OrbitJet& jet) const {
    return of(jet.slope(0), jet.slope(1)) / jet.value();
  }
};

}  // namespace

Binding binding(const Model& model, Orbit orbit) {
  const RedshiftDerivatives redshift = model.redshift_derivatives(orbit);
  const OrbitConstants geodesic = orbit_constants(orbit);
  const GeodesicClocks clocks = geodesic_clocks(orbit);

  // So small an e gives the limit of the terms that are divided by e^2.
  const double e = std::max(orbit.e, 1e-50);
  const AveragedRates angular = detail::rates_from_losses({orbit.p, e}, -1, 0);
  const AveragedRates radial = detail::rates_from_losses({orbit.p, e}, 0, -geodesic.omega_r);
  const ActionDerivative along_l{angular.dp_dt, 2 * e * e * angular.dlne_dt};
  const ActionDerivative along_j_r{radial.dp_dt / (e * e), 2 * radial.dlne_dt};

  // H = E - 1 + z1/2 (Fujita and others, arXiv:1612.02504), and h_i = (dH/dJ_i) / Omega_i.
  const double hamiltonian = geodesic.energy - 1 + redshift.value.z1 / 2;
  const double h_r = 1 + along_j_r.of(redshift.d_dp.z1, redshift.d_de2.z1) / (2 * geodesic.omega_r);
  const double h_phi =
      1 + along_l.of(redshift.d_dp.z1, redshift.d_de2.z1) / (2 * geodesic.omega_phi);
  const double c_r = along_l.of_logarithm(clocks.omega_r);
  const double c_phi = along_l.of_logarithm(clocks.omega_phi);

  // The change of L that restores the geodesic's periapsis advance.
  const double delta_l = -(h_phi - h_r) / (c_phi - c_r);
  return {hamiltonian + geodesic.omega_phi * delta_l, delta_l, h_r + c_r * delta_l};
}

}  // namespace gsfdb
