// Polynomials in u are summed by Horner's rule in x = 2u - 1, and harmonics by Clenshaw's
// recurrence. A row that has converged stays where it is, so that its neighbours do not change it.
#include "inspiral/rows/row_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "numerics/lane_functions.hpp"
#include "numerics/power_series.hpp"
#include "numerics/targets.hpp"

namespace gsfdb::detail {
namespace {

/// A segment's series, in powers of x.
struct Powers {
  explicit Powers(const Segment& segment)
      : t(power_series(segment.t)),
        dt_du(power_series(segment.dt_du)),
        p(power_series(segment.p)),
        e(power_series(segment.e)),
        chi(power_series(segment.chi)),
        phi(power_series(segment.phi)) {
    for (int k = 0; k < Segment::size; ++k) {
      first_slope += k % 2 == 0 ? dt_du[k] : -dt_du[k];
      last_slope += dt_du[k];
    }
  }

  Segment::Series t, dt_du, p, e, chi, phi;
  double first_slope = 0, last_slope = 0;  ///< dt/du at the two ends.
};

/// The u at these times since the segment began, by Newton's method.
template <class Lanes>
Lanes place_in(const Powers& powers, double span, const Lanes& elapsed) {
  // The first guess is the cubic that has the right slopes at both ends.
  const Lanes share = (span == 0 ? 0 : 1 / span) * elapsed;
  const Lanes bulge =
      (1 - share) * (span / powers.first_slope * (1 - share) - span / powers.last_slope * share);
  Lanes u = clamped(share * (share * (3 - 2 * share) + bulge), 0, 1);
  Lanes active = 1;
  for (int round = 0; round < 30 && active.sum() > 0; ++round) {
    const Lanes x = 2 * u - 1;
    const Lanes step =
        active * (elapsed - u * polynomial(powers.t, x)) / polynomial(powers.dt_du, x);
    u += step;
    active = if_less(1e-16 * u * u, step * step, 1, 0);
  }
  return u;
}

/// Sums of harmonics of one angle w, for |w| <= 4.
template <class Lanes>
class Waves {
 public:
  explicit Waves(const LaneCosSin<Lanes>& w) : w_(w), twice_cosine_(w.cos + w.cos) {}

  // Each asks for `factor(n)` from n = count - 1 down to 0 for the cosines, or 1 for the sines.

  template <class Factor>
  Lanes sines(int count, const Factor& factor) const {
    return recurrence(count, factor).first * w_.sin;
  }
  template <class Factor>
  Lanes cosines(int count, const Factor& factor) const {
    const auto [first, second] = recurrence(count, factor);
    return first * w_.cos + (factor(0) - second);
  }

 private:
  template <class Factor>
  std::pair<Lanes, Lanes> recurrence(int count, const Factor& factor) const {
    Lanes first = 0, second = 0;
    int n = count - 1;
    if (n % 2 == 1) first = factor(n--);
    for (; n > 0; n -= 2) {
      second = twice_cosine_ * first + (factor(n) - second);
      first = twice_cosine_ * second + (factor(n - 1) - first);
    }
    return {first, second};
  }

  LaneCosSin<Lanes> w_;
  Lanes twice_cosine_;
};

/// Gives the series' harmonics at x, from the last one down.
template <class Lanes>
auto harmonics_of(const PeriodicTerms::Series& series, const Lanes& x) {
  return [&series, &x](int n) {
    const double* const first = series.terms.data() + series.starts[n];
    const double* term = series.terms.data() + series.starts[n + 1] - 1;
    Lanes sum = *term;
    while (term != first) sum = sum * x + *--term;
    return sum;
  };
}

template <class Lanes>
struct KeplerSolution {
  Lanes w;
  LaneCosSin<Lanes> wave;  ///< Of w.
};

/// Kepler's equation, w + sum of kepler[n] sin(n w) = anomaly, by Halley's method in a bracket.
template <class Lanes>
KeplerSolution<Lanes> solve_kepler(const PeriodicTerms& terms, const Lanes& x,
                                   const Lanes& anomaly) {
  std::array<Lanes, PeriodicTerms::harmonics_max> harmonics;
  const auto harmonic = harmonics_of(terms.kepler, x);
  for (int n = 1; n < terms.kepler.size(); ++n) harmonics[n] = harmonic(n);

  Lanes w = anomaly, excess, step;
  LaneCosSin<Lanes> wave;
  // With `count` harmonics, and with `bent` of them in the second derivative.
  const auto find_step = [&](int count, int bent) {
    wave = small_cos_sin(w);
    const Waves waves(wave);
    excess = (w - anomaly) + waves.sines(count, [&](int n) { return harmonics[n]; });
    const Lanes slope =
        waves.cosines(count, [&](int n) { return n == 0 ? Lanes(1) : n * harmonics[n]; });
    const Lanes bend = waves.sines(bent, [&](int n) { return 0.5 * n * n * harmonics[n]; });
    step = excess * slope / (slope * slope + excess * bend);
  };
  // Rough rounds cost little, and mostly leave one whole round to do.
  const auto [few, some] = terms.strong_kepler_harmonics;
  for (const int rough : {few, some}) {
    if (rough < 2) continue;
    find_step(rough, few);
    w = clamped(w - clamped(step, -1, 1), -3.9, 3.9);
  }
  Lanes least = -4, greatest = 4;
  for (int round = 0;; ++round) {
    find_step(terms.kepler.size(), some);
    // The next step would be of the order of this one's cube.
    const Lanes active = if_less(step * step + excess * excess, 1e-8, 0, 1);
    if (!(active.sum() > 0) || round == 60) break;
    least = if_less(excess, 0, w, least);
    greatest = if_less(excess, 0, greatest, w);
    const Lanes next = w - step;
    const Lanes middle = 0.5 * (least + greatest);
    w = if_less(0, active, if_less(least, next, if_less(next, greatest, next, middle), middle), w);
  }
  const Lanes square = step * step;
  return {w - step, wave * LaneCosSin<Lanes>{1 - 0.5 * square, step * (square * (1.0 / 6) - 1)}};
}

/// What the oscillations add to the mean elements, with chi in the place of t.
template <class Lanes>
std::array<Lanes, of::count> oscillations_at(const PeriodicTerms& terms, const Lanes& x,
                                             const Lanes& mean_chi) {
  const Lanes anomaly = clamped(within_a_turn(mean_chi), -3.2, 3.2);
  const KeplerSolution<Lanes> kepler = solve_kepler(terms, x, anomaly);
  const Waves waves(kepler.wave);
  std::array<Lanes, of::count> sums;
  for (int i = 0; i < of::count; ++i) {
    const PeriodicTerms::Series& sines = terms.sines[i];
    const PeriodicTerms::Series& cosines = terms.cosines[i];
    Lanes sum = i == of::t ? kepler.w - anomaly : 0;
    if (sines.size() > 0) sum += waves.sines(sines.size(), harmonics_of(sines, x));
    if (cosines.size() > 0) sum += waves.cosines(cosines.size(), harmonics_of(cosines, x));
    sums[i] = sum;
  }
  return sums;
}

template <class Lanes>
void fill(const Segment& segment, const PeriodicTerms* terms, std::span<InspiralPoint> points) {
  const Powers powers(segment);
  for (std::size_t first = 0; first < points.size(); first += Lanes::size) {
    const int count = static_cast<int>(std::min<std::size_t>(Lanes::size, points.size() - first));
    const std::span<InspiralPoint> rows = points.subspan(first, count);
    const Lanes time = Lanes::gather([&](int k) { return rows[std::min(k, count - 1)].t; });
    // The end has digits in `duration` that its time has lost.
    const Lanes past_end = time - segment.last.t;
    const Lanes u =
        place_in(powers, segment.duration,
                 if_less(0, past_end * past_end, time - segment.first.t, segment.duration));
    const Lanes x = 2 * u - 1;
    Lanes p = polynomial(powers.p, x);
    Lanes e = polynomial(powers.e, x);
    Lanes chi = segment.first.chi + u * polynomial(powers.chi, x);
    Lanes phi = segment.first.phi + u * polynomial(powers.phi, x);
    Lanes back = 0;
    if (terms != nullptr) {
      const std::array<Lanes, of::count> y = oscillations_at(*terms, x, chi);
      p += y[of::p];
      e += y[of::e];
      chi += y[of::t];
      phi += y[of::phi];
      back = y[of::turn];
    }
    Lanes far = 0;
    if (terms != nullptr && terms->forced) {
      // The vector e exp(i chi) turns `back`: by a series, unless that is by 0.01 rad or more.
      far = if_less(back * back, 1e-4 * e * e, if_less(0, e, 0, 1), 1);
      const Lanes z = if_less(0, far, 0, back / e);
      const Lanes square = z * z;
      e = e * polynomial(std::array{1.0, 1.0 / 2, -1.0 / 8, 1.0 / 16}, square);
      chi = chi - z * polynomial(std::array{1.0, -1.0 / 3, 1.0 / 5}, square);
    }
    std::array<std::array<double, Lanes::size>, 4> elements;
    p.store(elements[0].data());
    e.store(elements[1].data());
    chi.store(elements[2].data());
    phi.store(elements[3].data());
    for (int k = 0; k < count; ++k)
      rows[k] = {rows[k].t, elements[0][k], elements[1][k], elements[2][k], elements[3][k]};
    if (!(far.sum() > 0)) continue;
    for (int k = 0; k < count; ++k) {
      if (far[k] > 0) add_to_eccentricity(rows[k], 0, back[k]);
    }
  }
}

template <class Target>
constexpr FillRows filler_for() {
  return Target::template run<fill<LaneBatch<Target::width, 4 * Target::width>>, const Segment&,
                              const PeriodicTerms*, std::span<InspiralPoint>>;
}

}  // namespace

std::span<const FillRows> supported_row_fillers() {
  return simd::supported([](auto target) { return filler_for<decltype(target)>(); });
}

}  // namespace gsfdb::detail
