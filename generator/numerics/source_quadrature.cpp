#include "generator/numerics/source_quadrature.hpp"

#include <algorithm>
#include <cmath>

namespace gsfdb::generator {

SourceQuadrature::SourceQuadrature(Orbit orbit)
    : trajectory_(Geodesic(orbit.p, orbit.e)),
      // The phase rate peaks at apoapsis, as narrowly as the orbit's singular points allow.
      survey_(trajectory_.samples(std::max(24, static_cast<int>(8 / trajectory_.width())))),
      width_(trajectory_.width()) {}

int SourceQuadrature::node_count(int l, int m, int first_n, int last_n, double window_slope,
                                 double precision) const {
  if (trajectory_.geodesic().e == 0) return 1;
  // N midpoints on half the orbit alias harmonic 2N of the integrand onto its mean.
  double phase_rate = 0;
  double log_radius_rate = 0;
  for (const auto& x : survey_) {
    const double dr_dw = x.u_r * x.dtau_dchi * x.dchi_dw;
    log_radius_rate = std::max(log_radius_rate, dr_dw / x.r);
    for (const int n : {first_n, last_n}) {
      const double omega = trajectory_.omega(m, n);
      phase_rate = std::max(phase_rate, std::abs(omega * x.dt_dchi - m * x.dphi_dchi) * x.dchi_dw +
                                            std::abs(omega) * dr_dw / x.f);
    }
  }
  const double digits = -std::log(precision);
  const double airy_margin = std::cbrt(digits * digits * phase_rate);
  const double envelope = std::max(2 * std::sqrt(digits) * window_slope, 1.0 * l) * log_radius_rate;
  const double needed = (phase_rate + airy_margin + std::hypot(digits / width_, envelope)) / 2;
  int count = 6;
  while (count < needed) count += 3 * (1 + count / 24);
  return count;
}

const PhasedSamples<Pack>& SourceQuadrature::nodes(int count) {
  return nodes_.get(count, [&] { return PhasedSamples<Pack>(trajectory_.samples(count)); });
}

std::pair<int, int> SourceQuadrature::stationary_range(int m) const {
  const auto harmonic = [&](double cos_half_chi) {
    const auto x = trajectory_.geodesic().at(cos_half_chi, 1 - cos_half_chi);
    return static_cast<int>(
        std::lround(m * (x.u_phi / x.u_t - trajectory_.omega_phi()) / trajectory_.omega_r()));
  };
  return {harmonic(0), harmonic(1)};
}

}  // namespace gsfdb::generator
