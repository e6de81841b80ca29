#include "orbit/geodesic.hpp"

#include <algorithm>
#include <numbers>
#include <stdexcept>

#include "orbit/number_text.hpp"

namespace gsfdb {
namespace {

/// Calls add(point, cos(chi), weight) on a rule that gives chi means of even functions to
/// round-off.
template <class Add>
void over_orbit(const Geodesic<double>& geodesic, Add add) {
  const auto anomaly = quadrature_anomaly(geodesic);
  const int points =
      3 + static_cast<int>(22 / analytic_width({geodesic.p, geodesic.e}, anomaly.stretch));
  for (int j = 0; j < points; ++j) {
    const auto [c, s, dchi_dw] = anomaly.at(std::numbers::pi * (j + 0.5) / points);
    add(geodesic.at(c, s), c * c - s * s, dchi_dw / points);
  }
}

}  // namespace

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
  double width = 4;
  // Each singular point lies at tan(chi/2) = i sqrt(ratio).
  for (const double ratio : {gap(orbit) / (gap(orbit) + 4 * e), (1 + e) / (1 - e),
                             (p - 2 - 2 * e) / (p - 2 + 2 * e), 1.0}) {
    const double height = std::sqrt(ratio) / stretch;
    width = std::min(width, 2 * std::atanh(std::min(height, 1 / height)));
  }
  return width;
}

OrbitConstants orbit_constants(Orbit orbit) {
  require_bound_and_stable(orbit);
  const Geodesic geodesic(orbit.p, orbit.e);
  double time = 0;
  double azimuth = 0;
  over_orbit(geodesic, [&](const GeodesicPoint<double>& x, double /*cos_chi*/, double weight) {
    time += x.dt_dchi * weight;
    azimuth += x.dphi_dchi * weight;
  });
  return {.energy = geodesic.energy,
          .angular_momentum = geodesic.angular_momentum,
          .omega_r = 1 / time,
          .omega_phi = azimuth / time};
}

double azimuthal_shift(Orbit orbit) {
  const double p = orbit.p;
  const double e = orbit.e;
  const Geodesic geodesic(p, e);
  // With c = cos(chi), dphi/dt = rate (p - 2 + (2p - 6) e c + (p - 6) e^2 c^2 - 2 e^3 c^3), and
  // omega_phi is its average over time. By parts, the average of c is that of
  // sin^2(chi) d ln(dt/dchi) / dc, which shows its factor of e.
  const double rate = geodesic.angular_momentum / (geodesic.energy * p * p * p);
  double time = 0;
  double shift = 0;
  over_orbit(geodesic, [&](const GeodesicPoint<double>& x, double c, double weight) {
    const double slope = 2 / (p - 2 - 2 * e * c) + 1 / (p - 6 - 2 * e * c) - 2 / (1 + e * c);
    time += x.dt_dchi * weight;
    shift += x.dt_dchi * weight *
             ((p - 6) * (0.5 - c * c) + 2 * e * c * c * c - (2 * p - 6) * (1 - c * c) * slope);
  });
  return rate * shift / time;
}

}  // namespace gsfdb
