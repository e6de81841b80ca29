#include "orbit/geodesic.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "orbit/cos_sin.hpp"
#include "orbit/number_text.hpp"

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

// The midpoint rule in the anomaly w, with enough points to reach round-off. With c = cos(chi),
//   dphi/dchi = 1 / sqrt(whirl),  dphi/dt = rate f x^2,  x = 1 + ec,  whirl = (p - 6 - 2ec) / p.
// Expanded, f p x^2 = p - 2 + (2p - 6) e c + (p - 6) e^2 c^2 - 2 e^3 c^3. By parts, the time
// average of c is that of sin^2(chi) d ln(dt/dchi) / dc, which shows its factor of e.
Frequencies orbit_frequencies(Orbit orbit) {
  require_bound_and_stable(orbit);
  const auto [p, e] = orbit;
  const Geodesic geodesic(p, e);
  const double stretch = quadrature_anomaly(geodesic).stretch;
  // Batches of a fixed size let the compiler vectorize.
  constexpr int batch = 4;
  using Batch = std::array<double, batch>;
  const int points =
      batch * static_cast<int>((2 + batch + 22 / analytic_width(orbit, stretch)) / batch);
  const double half_step = std::numbers::pi / (2 * points);
  const double inverse_p = 1 / p;
  Batch times{};
  Batch azimuths{};
  Batch shifts{};
  for (int first = 0; first < points; first += batch) {
    Batch near;
    Batch far;
    for (int k = 0; k < batch; ++k) {
      const CosSin half_w = cos_sin_moderate((first + k + 0.5) * half_step);
      near[k] = half_w.cos * half_w.cos;
      far[k] = stretch * stretch * half_w.sin * half_w.sin;
    }
#pragma GCC unroll 1
    for (int k = 0; k < batch; ++k) {
      const double inverse_norm = 1 / (near[k] + far[k]);
      // From cos^2(chi/2) and sin^2(chi/2), x and whirl are sums of non-negative terms.
      const double cos2 = near[k] * inverse_norm;
      const double sin2 = far[k] * inverse_norm;
      const double x = 1 - e + 2 * e * cos2;
      const double f = 1 - 2 * x * inverse_p;
      const double whirl = (geodesic.gap + 4 * e * sin2) * inverse_p;
      const double inverse = 1 / (x * f * whirl);

      const double dphi = inverse_norm * std::sqrt(x * f * inverse);
      const double dt = dphi * f * (whirl * inverse) * (whirl * inverse);
      const double slope = ((2 * whirl + f) * x * inverse_p - 2 * f * whirl) * inverse;
      const double c = cos2 - sin2;
      azimuths[k] += dphi;
      times[k] += dt;
      shifts[k] += dt * ((p - 6) * (0.5 - c * c) + 2 * e * c * c * c -
                         (2 * p - 6) * 4 * cos2 * sin2 * slope);
    }
  }
  const auto total = [](const Batch& sums) {
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  };
  const double time = total(times);
  const double rate = geodesic.angular_momentum / geodesic.energy * inverse_p * inverse_p;
  return {.omega_r = rate * points / (stretch * time),
          .omega_phi = rate * total(azimuths) / time,
          .azimuthal_shift = rate * inverse_p * total(shifts) / time};
}

OrbitConstants orbit_constants(Orbit orbit) {
  const Frequencies frequencies = orbit_frequencies(orbit);
  const Geodesic geodesic(orbit.p, orbit.e);
  return {geodesic.energy, geodesic.angular_momentum, frequencies.omega_r, frequencies.omega_phi};
}

}  // namespace gsfdb
