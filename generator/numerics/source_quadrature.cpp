#include "generator/numerics/source_quadrature.hpp"

#include <algorithm>
#include <cmath>

namespace gsfdb::generator {

SourceQuadrature::SourceQuadrature(Orbit orbit)
    : trajectory_(Geodesic(orbit.p, orbit.e)),
      // The phase rate peaks at apoapsis, as narrowly as the orbit's singular points allow.
      survey_(trajectory_.samples(std::max(24, static_cast<int>(8 / trajectory_.width())))),
      width_(trajectory_.width()) {}

/// The factor erfc((psi - middle) / (2 sqrt(digits))) / 2, where psi = |omega| (t - r*) -+ m phi is
/// the slowest phase in the integrand. It falls from 1 to 0, each within e^-digits, over 4 digits
/// radians, and the integral of e^(i psi) times what it takes away is as small.
struct SourceQuadrature::Taper {
  const Trajectory<double>& trajectory;
  int m;
  double omega, digits;
  double start_radius = 0, middle = 0;

  double phase(const OrbitSample<double>& x) const {
    const double t = x.mean_anomaly / trajectory.omega_r();
    return std::abs(omega) * (t - x.r - 2 * std::log(x.r - 2)) -
           std::copysign(m, omega) * (trajectory.omega_phi() * t - x.lag);
  }

  /// dpsi/dt
  double rate(const OrbitSample<double>& x) const {
    return std::abs(omega) * (1 - x.u_r / (x.u_t * x.f)) -
           std::copysign(m, omega) * x.u_phi / x.u_t;
  }

  /// From -1 to 1 across the taper.
  double progress(const OrbitSample<double>& x) const {
    return x.r <= start_radius ? -1 : (phase(x) - middle) / (2 * digits);
  }

  /// Starts past all that shapes the integral: the points where psi is stationary or slowest, and
  /// the orbit's own singular points, which lie at complex times beside periapsis or the end of the
  /// whirl. Returns whether it then ends before apoapsis.
  bool fit(const std::vector<OrbitSample<double>>& survey) {
    constexpr double whirl_end = 1.5;  // In units of the periapsis.
    std::size_t start = 0;
    double slowest = rate(survey[0]);
    for (std::size_t j = 0; j < survey.size(); ++j) {
      const double here = rate(survey[j]);
      slowest = std::min(slowest, here);
      if (here <= std::max(slowest, 0.0) || survey[j].r < whirl_end * survey[0].r) start = j + 1;
    }
    if (start >= survey.size()) return false;
    start_radius = survey[start].r;
    middle = phase(survey[start]) + 2 * digits;
    return progress(survey.back()) > 1;
  }
};

int SourceQuadrature::node_count(int l, int m, int first_n, int last_n, double window_slope,
                                 double precision, const Taper* taper) const {
  if (trajectory_.geodesic().e == 0) return 1;
  // N midpoints on half the orbit alias harmonic 2N of the integrand onto its mean.
  double phase_rate = 0;
  double log_radius_rate = 0;
  for (const auto& x : survey_) {
    const double dr_dw = x.u_r * x.dtau_dchi * x.dchi_dw;
    log_radius_rate = std::max(log_radius_rate, dr_dw / x.r);
    // A taper widens the spectrum, most in its middle.
    const double progress = taper != nullptr ? taper->progress(x) : -1;
    const double widening = std::abs(progress) < 1
                                ? std::sqrt(1 - progress * progress) * taper->rate(x) * x.dt_dchi
                                : 0;
    for (const int n : {first_n, last_n}) {
      const double omega = trajectory_.omega(m, n);
      phase_rate = std::max(phase_rate,
                            (std::abs(omega * x.dt_dchi - m * x.dphi_dchi) + widening) * x.dchi_dw +
                                std::abs(omega) * dr_dw / x.f);
    }
    if (progress >= 1) break;
  }
  const double digits = -std::log(precision);
  // Past its highest rate, a spectrum falls as an Airy function does.
  const double airy_margin = std::cbrt(digits * digits * phase_rate);
  const double envelope = std::max(2 * std::sqrt(digits) * window_slope, 1.0 * l) * log_radius_rate;
  const double needed = (phase_rate + airy_margin + std::hypot(digits / width_, envelope)) / 2;
  int count = 6;
  while (count < needed) count += 3 * (1 + count / 24);
  return count;
}

const PhasedSamples<Pack>& SourceQuadrature::tapered_nodes(int l, int m, int first_n, int last_n,
                                                           double window_slope, double precision,
                                                           std::vector<double>& taper) {
  const int whole_count = node_count(l, m, first_n, last_n, window_slope, precision);
  const double first = trajectory_.omega(m, first_n);
  const double last = trajectory_.omega(m, last_n);
  // The taper's error comes from complex times, at which the window is larger than 1. With a margin
  // of -3 it shows in the force, as 4e-8 at a tolerance of 1e-6; each 1 more adds a node.
  constexpr double margin = 3;
  Taper shape{trajectory_, m, first > 0 ? first : last,
              -std::log(precision) + margin + window_slope * window_slope / 4};
  if (first * last > 0 && shape.fit(survey_)) {
    const PhasedSamples<Pack>& tapered =
        nodes(node_count(l, m, first_n, last_n, window_slope, precision, &shape));
    taper.clear();
    for (const auto& x : tapered.all()) {
      const double progress = shape.progress(x);
      if (progress >= 1) break;
      taper.push_back(progress <= -1 ? 1 : std::erfc(progress * std::sqrt(shape.digits)) / 2);
    }
    if (std::ssize(taper) < whole_count) return tapered;
  }
  taper.assign(whole_count, 1);
  return nodes(whole_count);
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

std::pair<int, int> SourceQuadrature::humps(int l, int m) const {
  const double static_n = -m * trajectory_.omega_phi() / trajectory_.omega_r();
  return {static_cast<int>(std::floor(static_n + 0.5 * (m - l - 1) * periapsis_rate())),
          static_cast<int>(std::ceil(static_n + 0.5 * (m + l + 1) * periapsis_rate()))};
}

double SourceQuadrature::periapsis_rate() const {
  const auto periapsis = trajectory_.geodesic().at(0.0);
  return periapsis.u_phi / (periapsis.u_t * trajectory_.omega_r());
}

}  // namespace gsfdb::generator
