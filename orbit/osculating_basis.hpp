// The osculating equations at one point of an orbit, which are linear in the force.
#pragma once

#include <cmath>

#include <gsfdb/osculating.hpp>

#include "numerics/cos_sin.hpp"

namespace gsfdb {

/// Pound and Poisson (2008), arXiv:0708.3033, with F^t eliminated by orthogonality. Their rates
/// per unit phase are divided here by the geodesic's dt/dchi.
struct OsculatingBasis {
  OsculatingBasis(Orbit orbit, CosSin chi) {
    const auto [p, e] = orbit;
    const auto [c, s] = chi;
    const double w = p - 6 - 2 * e * c;
    const double x2 = (1 + e * c) * (1 + e * c);
    const double separatrix = gap(orbit) * (p - 6 + 2 * e);
    const double horizon = p - 2 - 2 * e * c;
    const double root_p = std::sqrt(p);
    const double root_w = std::sqrt(w);
    const double root_horizons = std::sqrt((p - 2) * (p - 2) - 4 * e * e);
    const double inverse = 1 / (root_w * horizon * x2);
    dt_dchi = p * p * root_horizons * inverse;
    dphi_dchi = root_p * horizon * x2 * inverse;

    const double common = (p - 3 - e * e) * horizon / (separatrix * root_horizons * x2);
    const double radial = common * x2 * root_w;
    const double azimuthal = common * root_p;
    const double lever = w * e * c + 2 * (p - 3);
    const double q = p - 6 - 2 * e * e;
    per_r = {.dp_dt = -2 * p * e * s * radial,
             .de_dt = q * s * radial,
             .e_dchi0_dt = -((p - 6) * c + 2 * e) * radial};
    per_phi = {.dp_dt = 2 * p * w * (p - 3 - e * e * c * c) * azimuthal,
               .de_dt = (q * lever * c + e * (p * p - 10 * p + 12 + 4 * e * e)) * azimuthal,
               .e_dchi0_dt = ((p - 6) * lever - 4 * e * e * e * c) * s * azimuthal};
  }

  OsculatingRates rates(double force_r, double force_phi) const {
    return {per_r.dp_dt * force_r + per_phi.dp_dt * force_phi,
            per_r.de_dt * force_r + per_phi.de_dt * force_phi,
            per_r.e_dchi0_dt * force_r + per_phi.e_dchi0_dt * force_phi};
  }

  double dt_dchi, dphi_dchi;  ///< Of the geodesic.
  OsculatingRates per_r, per_phi;
};

}  // namespace gsfdb
