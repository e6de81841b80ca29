#include "generator/rwz/outgoing_wave.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <stdexcept>

namespace gsfdb::generator {
namespace {

using Z = std::complex<double>;

struct WavePoint {
  double r = 0;
  Z value, slope;
};

/// X = e^(i omega r*) sum a_k / r^k, with a_0 = 1 and, from the Regge-Wheeler equation,
///   2 i omega k a_k = (k (k - 1) - l (l + 1)) a_(k-1) - 2 (k - 3) (k + 1) a_(k-2).
/// It is empty if the terms start to diverge before they reach `precision`.
std::optional<WavePoint> asymptotic_series(int l, double omega, double r, double precision) {
  Z earlier = 0;
  Z term = 1;
  Z sum = 1;
  Z moment = 0;
  for (double k = 1; k < l + 2 * std::abs(omega) * r; ++k) {
    const Z next = ((k * (k - 1) - l * (l + 1)) * term - 2 * (k - 3) * (k + 1) / r * earlier) *
                   Z(0, -0.5 / (omega * r * k));
    earlier = term;
    term = next;
    sum += term;
    moment += k * term;
    if (std::norm(term) + std::norm(earlier) < precision * precision) {
      const Z wave = std::polar(1.0, omega * (r + 2 * std::log(r / 2 - 1)));
      return WavePoint{r, wave * sum, wave * (Z(0, omega * r / (r - 2)) * sum - moment / r)};
    }
  }
  return std::nullopt;
}

WavePoint wave_zone_start(int l, double omega, double least_radius, double precision) {
  // The smallest term is about exp(-2 omega r), and the largest exp(l (l + 1) / (2 omega r)).
  const double phase = std::max(4 - 0.5 * std::log(precision), l * (l + 1) / 6.0);
  double r = std::max(least_radius, phase / std::abs(omega));
  for (int attempt = 0; attempt < 20; ++attempt, r *= 1.5) {
    if (const auto start = asymptotic_series(l, omega, r, precision)) return *start;
  }
  throw std::runtime_error("the asymptotic series of a mode holds at no radius");
}

/// How far a Taylor series about r may reach: 3 radians or e-folds, and clear of the horizon.
double longest_step(int l, double omega, double r) {
  const double radial = omega * r / (r - 2);
  const double wavenumber = std::sqrt(radial * radial + (l + 2) * (l + 2) / (r * (r - 2)));
  return std::min(0.3 * (r - 2), 3 / wavenumber);
}

}  // namespace

OutgoingWave outgoing_wave(TaylorSeries<Pack, 1, 2>& series, int l, const Pack& omega,
                           double radius, double precision) {
  std::array<WavePoint, pack_size> points;
  for (int k = 0; k < pack_size; ++k) {
    points[k] = wave_zone_start(l, omega[k], 1.2 * radius, precision);
  }
  Pack scale = splat<Pack>(1);
  // Inwards the wave keeps its size or grows, so errors do not. Each lane has its own steps.
  while (std::ranges::any_of(points, [&](const WavePoint& x) { return x.r > radius; })) {
    Pack centre{};
    Pack step{};
    std::array<double, pack_size> ends{};
    Columns<Pack, 2, 2> parts{};  // The equation is real, so Re X and Im X each solve it.
    for (int k = 0; k < pack_size; ++k) {
      const WavePoint& x = points[k];
      const double longest = longest_step(l, omega[k], x.r);
      // Even steps leave no sliver, whose slope would lose digits. A lane that is done idles.
      const double steps_left = std::ceil((x.r - radius) / longest);
      ends[k] = steps_left > 1 ? x.r - (x.r - radius) / steps_left : radius;
      centre[k] = x.r;
      step[k] = steps_left > 0 ? ends[k] - x.r : -longest;
      parts[0][0][k] = x.value.real();
      parts[1][0][k] = x.value.imag();
      parts[0][1][k] = x.slope.real() * step[k];
      parts[1][1][k] = x.slope.imag() * step[k];
    }
    series.expand(omega, centre, step, parts, precision);
    parts = series.at(1);
    for (int k = 0; k < pack_size; ++k) {
      if (points[k].r == radius) continue;
      const Z value(parts[0][0][k], parts[1][0][k]);
      const double shrink = 1 / std::sqrt(std::norm(value));
      points[k] = {ends[k], value * shrink, Z(parts[0][1][k], parts[1][1][k]) * (shrink / step[k])};
      scale[k] *= shrink;
    }
  }
  const auto gather = [&](Z WavePoint::*member) {
    return Complex<Pack>{from_lanes<Pack>([&](int k) { return (points[k].*member).real(); }),
                         from_lanes<Pack>([&](int k) { return (points[k].*member).imag(); })};
  };
  return {{gather(&WavePoint::value), gather(&WavePoint::slope)}, scale};
}

}  // namespace gsfdb::generator
