#include "inspiral/rows/row_kernel.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "numerics/lane_batch.hpp"
#include "numerics/targets.hpp"

namespace gsfdb::detail {
namespace {

using std::numbers::pi;

template <class Rows>
using PerHarmonic = std::array<Rows, PeriodicTerms::harmonics_max>;
template <class Rows>
using Basis = std::array<Rows, Segment::size>;

/// The u at these times since the segment began, by Newton's method. Here and below, a row that has
/// converged is no longer `active`, so that its neighbours do not change it.
template <class Rows>
Rows place_in(const Segment& segment, const Rows& elapsed) {
  // The first guess is the cubic that has the right slopes at both ends.
  const double span = segment.duration;
  double first_slope = 0;
  double last_slope = 0;
  for (int k = 0; k < Segment::size; ++k) {
    first_slope += k % 2 == 0 ? segment.dt_du[k] : -segment.dt_du[k];
    last_slope += segment.dt_du[k];
  }
  const Rows x = (span == 0 ? 0 : 1 / span) * elapsed;
  const Rows bulge = (1 - x) * (span / first_slope * (1 - x) - span / last_slope * x);
  Rows u = clamped(x * (x * (3 - 2 * x) + bulge), 0, 1);
  Rows active = 1;
  for (int round = 0; round < 30 && active.sum() > 0; ++round) {
    const Basis<Rows> basis = chebyshev_basis<Segment::size>(u);
    const Rows step = active * (elapsed - u * chebyshev_sum(segment.t, basis)) /
                      chebyshev_sum(segment.dt_du, basis);
    u += step;
    active = if_less(1e-16 * u * u, step * step, 1, 0);
  }
  return u;
}

/// Calls `use(n, harmonic)` for each harmonic of the series at the basis's u.
template <class Rows, class Use>
void for_each_harmonic(const PeriodicTerms::Series& series, const Basis<Rows>& basis,
                       const Use& use) {
  const double* term = series.terms.data();
  int n = 0;
  for (const int length : series.lengths) {
    Rows harmonic = 0;
    for (int k = 0; k < length; ++k) harmonic += *term++ * basis[k];
    use(n++, harmonic);
  }
}

/// cos(n w) and sin(n w), one n after another, for |w| <= 4.
template <class Rows>
class Waves {
 public:
  explicit Waves(const Rows& w) {
    // The Taylor series at w / 4, to 3e-15, and then twice the double angle.
    const Rows x = 0.25 * w;
    const Rows x2 = x * x;
    Rows c = 1;
    Rows s = 1;
#pragma GCC unroll 8
    for (int n = 16; n > 0; n -= 2) {
      c = 1 - c * (x2 * (1.0 / (n * (n - 1))));
      s = 1 - s * (x2 * (1.0 / (n * (n + 1))));
    }
    const Rows half_sine = 2 * s * x * c;
    const Rows half_cosine = 2 * c * c - 1;
    cosine_before_ = 1 - 2 * half_sine * half_sine;
    sine_before_ = -2 * half_sine * half_cosine;
    twice_cosine_ = 2 * cosine_before_;
    cosine = 1;
    sine = 0;
  }

  void advance() {
    cosine_before_ = std::exchange(cosine, twice_cosine_ * cosine - cosine_before_);
    sine_before_ = std::exchange(sine, twice_cosine_ * sine - sine_before_);
  }

  Rows cosine, sine;

 private:
  Rows cosine_before_, sine_before_, twice_cosine_;
};

/// Kepler's equation, w + sum of harmonics[n] sin(n w) = anomaly, by Halley's method in a bracket.
template <class Rows>
Rows solve_kepler(const PerHarmonic<Rows>& harmonics, int count, const Rows& anomaly) {
  Rows w = anomaly;
  Rows least = -4;
  Rows greatest = 4;
  Rows active = 1;
  for (int round = 0; round < 60 && active.sum() > 0; ++round) {
    Waves waves(w);
    Rows excess = w - anomaly;
    Rows slope = 1;
    Rows bend = 0;
    for (int n = 1; n < count; ++n) {
      waves.advance();
      const Rows steep = n * harmonics[n];
      excess += harmonics[n] * waves.sine;
      slope += steep * waves.cosine;
      bend += n * steep * waves.sine;
    }
    const Rows step = active * excess * slope / (slope * slope + 0.5 * excess * bend);
    least = if_less(excess, 0, w, least);
    greatest = if_less(excess, 0, greatest, w);
    // The next step would be of the order of this one's cube.
    active = if_less(step * step + excess * excess, 1e-8, 0, active);
    w = w - step;
    const Rows strayed = if_less(least, w, if_less(w, greatest, 0, active), active);
    w = if_less(0, strayed, 0.5 * (least + greatest), w);
  }
  return w;
}

/// What the oscillations add to the mean elements, with chi in the place of t.
template <class Rows>
std::array<Rows, of::count> oscillations_at(const PeriodicTerms& waves, const Basis<Rows>& basis,
                                            const Rows& mean_chi) {
  // Adding 1.5 * 2^52 rounds to whole turns. A phase too large for that has no digits left.
  const Rows turns = (mean_chi * (0.5 / pi) + 0x1.8p52) - 0x1.8p52;
  const Rows anomaly = clamped(mean_chi - turns * (2 * pi), -pi, pi);
  PerHarmonic<Rows> kepler;
  for_each_harmonic(waves.kepler, basis, [&](int n, const Rows& value) { kepler[n] = value; });
  const Rows w = solve_kepler(kepler, static_cast<int>(waves.kepler.lengths.size()), anomaly);

  PerHarmonic<Rows> cosines;
  PerHarmonic<Rows> sines;
  Waves wave(w);
  for (int n = 0; n < waves.harmonics; ++n, wave.advance()) {
    cosines[n] = wave.cosine;
    sines[n] = wave.sine;
  }
  std::array<Rows, of::count> sums;
  for (int i = 0; i < of::count; ++i) {
    Rows sum = i == of::t ? w - anomaly : 0;
    for_each_harmonic(waves.sines[i], basis, [&](int n, const Rows& h) { sum += h * sines[n]; });
    for_each_harmonic(waves.cosines[i], basis,
                      [&](int n, const Rows& h) { sum += h * cosines[n]; });
    sums[i] = sum;
  }
  return sums;
}

template <class Rows>
void fill(const Segment& segment, const PeriodicTerms* waves, std::span<InspiralPoint> points) {
  for (std::size_t first = 0; first < points.size(); first += Rows::size) {
    const int count = static_cast<int>(std::min<std::size_t>(Rows::size, points.size() - first));
    const std::span<InspiralPoint> rows = points.subspan(first, count);
    Rows time = 0;
    for (int k = 0; k < Rows::size; ++k) time.set(k, rows[std::min(k, count - 1)].t);
    const Rows u = place_in(segment, if_less(time * time, segment.last.t * segment.last.t,
                                             time - segment.first.t, segment.duration));
    const Basis<Rows> basis = chebyshev_basis<Segment::size>(u);
    const Rows e = chebyshev_sum(segment.e, basis);
    Rows p = chebyshev_sum(segment.p, basis);
    Rows chi = segment.first.chi + u * chebyshev_sum(segment.chi, basis);
    Rows phi = segment.first.phi + u * chebyshev_sum(segment.phi, basis);
    std::array<Rows, of::count> y{};
    if (waves != nullptr) y = oscillations_at(*waves, basis, chi);
    p += y[of::p];
    chi += y[of::t];
    phi += y[of::phi];
    for (int k = 0; k < count; ++k) {
      rows[k] = {time[k], p[k], e[k], chi[k], phi[k]};
      if (waves != nullptr && waves->forced)
        add_to_eccentricity(rows[k], y[of::e][k], y[of::turn][k]);
    }
  }
}

template <class Target>
constexpr FillRows filler_for() {
  return Target::template run<fill<LaneBatch<Target::width>>, const Segment&, const PeriodicTerms*,
                              std::span<InspiralPoint>>;
}

}  // namespace

std::span<const FillRows> supported_row_fillers() {
  return simd::supported(
      [](auto target) { return filler_for<typename decltype(target)::Short>(); });
}

}  // namespace gsfdb::detail
