#include "orbit/geodesic.hpp"

#include <algorithm>
#include <stdexcept>

#include "numerics/number_text.hpp"

namespace gsfdb {

void require_bound_and_stable(Orbit orbit) {
  if (!(0 <= orbit.e && orbit.e < 1)) {
    throw std::domain_error("e = " + number_text(orbit.e) +
                            " is not a bound orbit: the eccentricity must lie in [0, 1)");
  }
  if (!(gap(orbit) > 0 && std::isfinite(orbit.p))) {
    throw std::domain_error("p = " + number_text(orbit.p) +
                            " is not a stable bound orbit: at e = " + number_text(orbit.e) +
                            ", p must be finite and above the separatrix 6 + 2e = " +
                            number_text(6 + 2 * orbit.e) + " (p is in units of M)");
  }
}

double analytic_width(Orbit orbit, double stretch) {
  const auto [p, e] = orbit;
  double nearest = 1;
  // Each singular point lies at tan(chi/2) = i sqrt(ratio).
  for (const double ratio : {gap(orbit) / (gap(orbit) + 4 * e), (1 + e) / (1 - e),
                             (p - 2 - 2 * e) / (p - 2 + 2 * e), 1.0}) {
    const double height = std::sqrt(ratio) / stretch;
    nearest = std::min({nearest, height, 1 / height});
  }
  return std::min(4.0, 2 * std::atanh(nearest));
}

OrbitConstants orbit_constants(Orbit orbit) {
  const Frequencies frequencies = orbit_frequencies(orbit);
  const Geodesic geodesic(orbit.p, orbit.e);
  return {geodesic.energy, geodesic.angular_momentum, frequencies.omega_r, frequencies.omega_phi};
}

}  // namespace gsfdb
