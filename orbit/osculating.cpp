#include <gsfdb/osculating.hpp>

#include <cmath>

#include "orbit/cos_sin.hpp"

namespace gsfdb {

// Pound and Poisson (2008), arXiv:0708.3033, with F^t eliminated by orthogonality. Their rates
// per unit phase are divided here by the geodesic's
//   dt/dchi = p^2 sqrt((p - 2)^2 - 4e^2) / ((p - 2 - 2ec) (1 + ec)^2 sqrt(w)).
OsculatingRates osculating_rates(Orbit orbit, double chi, const ForceVector& force) {
  const auto [p, e] = orbit;
  const auto [c, s] = cos_sin(chi);
  const double w = p - 6 - 2 * e * c;
  const double common = (p - 3 - e * e) * (p - 2 - 2 * e * c) /
                        (gap(orbit) * (p - 6 + 2 * e) * std::sqrt((p - 2) * (p - 2) - 4 * e * e));
  const double radial = common * std::sqrt(w) * force.r;
  const double azimuthal = common * std::sqrt(p) / ((1 + e * c) * (1 + e * c)) * force.phi;
  const double lever = w * e * c + 2 * (p - 3);
  const double q = p - 6 - 2 * e * e;
  return {
      .dp_dt = 2 * p * (w * (p - 3 - e * e * c * c) * azimuthal - e * s * radial),
      .de_dt = (q * lever * c + e * (p * p - 10 * p + 12 + 4 * e * e)) * azimuthal + q * s * radial,
      .e_dchi0_dt =
          ((p - 6) * lever - 4 * e * e * e * c) * s * azimuthal - ((p - 6) * c + 2 * e) * radial};
}

}  // namespace gsfdb
