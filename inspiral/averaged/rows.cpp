#include "inspiral/averaged/rows.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "inspiral/averaged/elements.hpp"
#include "inspiral/averaged/oscillation.hpp"
#include "inspiral/edges.hpp"
#include "orbit/cos_sin.hpp"
#include "orbit/geodesic.hpp"
#include "orbit/simd.hpp"
#include "orbit/worst.hpp"

namespace gsfdb::detail {
namespace {

using std::numbers::pi;

/// Terms of the geodesic's phases below this many radians are dropped.
constexpr double negligible_phase = 1e-11;
/// So are terms below these shares of the largest: of the swings of p and e, and of the shifts that
/// the force causes in the phases. The next order in the mass ratio is about as large.
constexpr double negligible_swing_share = 1e-5;
constexpr double negligible_shift_share = 1e-3;
/// They resolve the geodesic's harmonics over a segment to `negligible_phase`.
constexpr int nodes_in_u = 9;
/// It keeps the scratch arrays on the stack, and resolves e = 0.95 at a gap of 0.001.
constexpr int harmonics_max = 320;

/// Each lane is a row. Two pairs of registers hide the latency of the recurrences.
constexpr int lanes = 4;
struct Rows {
  using Pair = simd::Vector<2>;
  Pair low, high;

  static Rows all(double x) { return {Pair{x, x}, Pair{x, x}}; }
  template <class Make>
  static Rows from(const Make& make) {
    return {Pair{make(0), make(1)}, Pair{make(2), make(3)}};
  }
  double operator[](int k) const { return k < 2 ? low[k] : high[k - 2]; }

  friend Rows operator+(Rows a, Rows b) { return {a.low + b.low, a.high + b.high}; }
  friend Rows operator-(Rows a, Rows b) { return {a.low - b.low, a.high - b.high}; }
  friend Rows operator*(Rows a, Rows b) { return {a.low * b.low, a.high * b.high}; }
  friend Rows operator/(Rows a, Rows b) { return {a.low / b.low, a.high / b.high}; }
  friend Rows operator*(double a, Rows b) { return {a * b.low, a * b.high}; }
  friend Rows operator+(double a, Rows b) { return {a + b.low, a + b.high}; }
  friend Rows operator-(double a, Rows b) { return {a - b.low, a - b.high}; }
  friend Rows operator-(Rows a, double b) { return {a.low - b, a.high - b}; }
  Rows& operator+=(Rows b) { return *this = *this + b; }
};

using Lanes = std::array<double, lanes>;
using PerHarmonic = std::array<Rows, harmonics_max>;
using Basis = std::array<Rows, Segment::size>;

Rows load(const Lanes& values) {
  return Rows::from([&](int k) { return values[k]; });
}

/// The u at these times since the segment began, by Newton's method.
Rows place_in(const Segment& segment, Rows elapsed) {
  // The first guess is the cubic that has the right slopes at both ends.
  const double span = segment.last.t - segment.first.t;
  double first_slope = 0;
  double last_slope = 0;
  for (int k = 0; k < Segment::size; ++k) {
    first_slope += k % 2 == 0 ? segment.dt_du[k] : -segment.dt_du[k];
    last_slope += segment.dt_du[k];
  }
  const Rows x = (span == 0 ? 0 : 1 / span) * elapsed;
  Rows u = x * (x * (3 - 2 * x) + (1 - x) * (span / first_slope * (1 - x) - span / last_slope * x));
  u = Rows::from([&](int k) { return std::clamp(u[k], 0.0, 1.0); });
  Lanes active{1, 1, 1, 1};
  for (int round = 0; round < 30 && active != Lanes{}; ++round) {
    const Basis basis = chebyshev_basis<Segment::size>(u);
    const Rows step = load(active) * (elapsed - u * chebyshev_sum(segment.t, basis)) /
                      chebyshev_sum(segment.dt_du, basis);
    u += step;
    for (int k = 0; k < lanes; ++k) active[k] = std::abs(step[k]) > 1e-8 * std::abs(u[k]) ? 1 : 0;
  }
  return u;
}

/// Calls `use(n, harmonic)` for each harmonic of the series at the basis's u.
template <class Use>
void for_each_harmonic(const SegmentWaves::Series& series, const Basis& basis, const Use& use) {
  const double* term = series.terms.data();
  int n = 0;
  for (const int length : series.lengths) {
    Rows harmonic{};
    for (int k = 0; k < length; ++k) harmonic += *term++ * basis[k];
    use(n++, harmonic);
  }
}

/// cos(n w) and sin(n w), one n after another.
class Waves {
 public:
  explicit Waves(Rows w) {
    std::array<CosSin, lanes> first;
    for (int k = 0; k < lanes; ++k) first[k] = cos_sin_moderate(w[k]);
    cosine_before_ = Rows::from([&](int k) { return first[k].cos; });
    sine_before_ = Rows::from([&](int k) { return -first[k].sin; });
    twice_cosine_ = 2 * cosine_before_;
  }

  void advance() {
    cosine_before_ = std::exchange(cosine, twice_cosine_ * cosine - cosine_before_);
    sine_before_ = std::exchange(sine, twice_cosine_ * sine - sine_before_);
  }

  Rows cosine = Rows::all(1);
  Rows sine = Rows::all(0);

 private:
  Rows cosine_before_, sine_before_, twice_cosine_;
};

/// Kepler's equation, w + sum of harmonics[n] sin(n w) = anomaly, by Halley's method in a bracket.
Rows solve_kepler(const PerHarmonic& harmonics, int count, Rows anomaly) {
  Lanes w;
  Lanes least;
  Lanes greatest;
  for (int k = 0; k < lanes; ++k) w[k] = anomaly[k];
  least.fill(-4);
  greatest.fill(4);
  Lanes active{1, 1, 1, 1};
  for (int round = 0; round < 60 && active != Lanes{}; ++round) {
    Waves waves(load(w));
    Rows excess = load(w) - anomaly;
    Rows slope = Rows::all(1);
    Rows bend{};
    for (int n = 1; n < count; ++n) {
      waves.advance();
      const Rows term = harmonics[n] * waves.sine;
      excess += term;
      slope += n * harmonics[n] * waves.cosine;
      bend += n * n * term;
    }
    const Rows step = excess * slope / (slope * slope + 0.5 * excess * bend);
    for (int k = 0; k < lanes; ++k) {
      if (active[k] == 0) continue;
      (excess[k] > 0 ? greatest : least)[k] = w[k];
      w[k] -= step[k];
      // The next step would be of the order of this one's cube.
      if (std::abs(step[k]) < 1e-4 && std::abs(excess[k]) < 1e-3) {
        active[k] = 0;
      } else if (!(least[k] < w[k] && w[k] < greatest[k])) {
        w[k] = (least[k] + greatest[k]) / 2;
      }
    }
  }
  return load(w);
}

/// What the oscillations add to the mean elements, with chi in the place of t.
std::array<Rows, of::count> oscillations_at(const SegmentWaves& waves, const Basis& basis,
                                            Rows mean_chi) {
  const Rows anomaly = Rows::from([&](int k) {
    // Adding 1.5 * 2^52 rounds to whole turns. A phase too large for that has no digits left.
    const double turns = (mean_chi[k] * (0.5 / pi) + 0x1.8p52) - 0x1.8p52;
    return std::clamp(mean_chi[k] - turns * (2 * pi), -pi, pi);
  });
  PerHarmonic kepler;
  for_each_harmonic(waves.kepler, basis, [&](int n, Rows value) { kepler[n] = value; });
  const Rows w = solve_kepler(kepler, static_cast<int>(waves.kepler.lengths.size()), anomaly);

  PerHarmonic cosines;
  PerHarmonic sines;
  Waves wave(w);
  for (int n = 0; n < waves.harmonics; ++n, wave.advance()) {
    cosines[n] = wave.cosine;
    sines[n] = wave.sine;
  }
  std::array<Rows, of::count> sums;
  for (int i = 0; i < of::count; ++i) {
    Rows sum = i == of::t ? w - anomaly : Rows{};
    for_each_harmonic(waves.sines[i], basis, [&](int n, Rows value) { sum += value * sines[n]; });
    for_each_harmonic(waves.cosines[i], basis,
                      [&](int n, Rows value) { sum += value * cosines[n]; });
    sums[i] = sum;
  }
  return sums;
}

/// The Chebyshev terms of one function of u.
using Terms = Lobatto<nodes_in_u>::Values;

/// The coefficient of sin(n w) in chi - w.
double lead_harmonic(int n, double stretch) {
  double power = 2;
  for (int k = 0; k < n; ++k) power *= (stretch - 1) / (stretch + 1);
  return n == 0 ? 0 : power / n;
}

/// `terms_of(n)` gives those of harmonic n.
template <class TermsOf>
SegmentWaves::Series trimmed(int harmonics, double negligible, const TermsOf& terms_of) {
  SegmentWaves::Series series;
  for (int n = 0; n < harmonics; ++n) {
    const Terms terms = terms_of(n);
    int length = nodes_in_u;
    while (length > 0 && std::abs(terms[length - 1]) <= negligible) --length;
    series.lengths.push_back(length);
    series.terms.insert(series.terms.end(), terms.begin(), terms.begin() + length);
  }
  while (!series.lengths.empty() && series.lengths.back() == 0) series.lengths.pop_back();
  return series;
}

/// The leading oscillations. The sines of t are those of Kepler's equation.
Harmonics leading_waves(const MeanEquations& equations, const CycleGrid& grid, Orbit orbit) {
  const double strength = equations.strength(orbit);
  auto [mean, series] =
      grid.integrate(grid.rates(strength > 0 ? &equations.model() : nullptr, orbit));
  for (int n = 0; n < grid.harmonics(); ++n) {
    Quantities& sines = series.sines[n];
    sines[of::t] /= mean[of::t];
    // The mean elements advance steadily in time, and theta does not follow the turn at all.
    for (const int i : {of::phi, of::p, of::e}) sines[i] -= mean[i] * sines[of::t];
    sines[of::turn] -= mean[of::turn] * lead_harmonic(n, grid.stretch());
    for (const int i : {of::p, of::e, of::turn}) {
      sines[i] *= strength;
      series.cosines[n][i] *= strength;
    }
  }
  return series;
}

double largest_term(const Harmonics& series, std::initializer_list<int> quantities) {
  double largest = 0;
  for (std::size_t n = 0; n < series.sines.size(); ++n) {
    for (const int i : quantities) {
      largest = worst_of(largest, std::abs(series.sines[n][i]), std::abs(series.cosines[n][i]));
    }
  }
  return largest;
}

}  // namespace

SegmentWaves::SegmentWaves(const MeanEquations& equations, const Segment& segment) {
  const auto& rule = Lobatto<nodes_in_u>::rule();
  const auto orbit_at = [&](double u) {
    const InspiralPoint mean = segment.at(u);
    return confined(equations.model().domain(), {mean.p, mean.e});
  };
  const Orbit middle = orbit_at(0.5);
  const double stretch = quadrature_anomaly(Geodesic(middle.p, middle.e)).stretch;
  harmonics = std::min(harmonics_max, std::max(CycleGrid::harmonics_needed(orbit_at(0), stretch),
                                               CycleGrid::harmonics_needed(orbit_at(1), stretch)));
  const CycleGrid grid(stretch, harmonics);
  forced = equations.strength(middle) > 0;

  std::array<Harmonics, nodes_in_u> leading;
  for (int j = 0; j < nodes_in_u; ++j)
    leading[j] = leading_waves(equations, grid, orbit_at(rule.node(j)));
  // The phases' terms of first order need only a parabola in u.
  std::array<Harmonics, 3> shifts;
  for (int j = 0; j < 3; ++j) {
    const Orbit orbit = orbit_at(j / 2.0);
    shifts[j] = forced ? grid.expand(Oscillation(equations.model(), grid, orbit)
                                         .phase_shifts(equations.strength(orbit)))
                       : Harmonics{Samples(harmonics), Samples(harmonics)};
  }

  const auto leading_terms = [&](auto kind, int n, int i) {
    Terms values;
    for (int j = 0; j < nodes_in_u; ++j) values[j] = (leading[j].*kind)[n][i];
    return rule.series(values);
  };
  const double negligible_shift =
      negligible_shift_share * largest_term(shifts[1], {of::t, of::phi});
  const auto all_terms = [&](auto kind, int n, int i) {
    Terms terms = i == of::t ? Terms{} : leading_terms(kind, n, i);
    if (i == of::t && kind == &Harmonics::sines) terms[0] = lead_harmonic(n, stretch);
    const auto parabola = Lobatto<3>::rule().series(
        {(shifts[0].*kind)[n][i], (shifts[1].*kind)[n][i], (shifts[2].*kind)[n][i]});
    for (int k = 0; k < 3; ++k)
      terms[k] += std::abs(parabola[k]) > negligible_shift ? parabola[k] : 0;
    return terms;
  };
  // In the averaged model the phases have errors of the order of those shifts' square, or more.
  const double negligible = std::max(negligible_phase, 1e-2 * negligible_shift);
  const double negligible_swing =
      negligible_swing_share * largest_term(leading[nodes_in_u / 2], {of::p, of::e, of::turn});
  kepler = trimmed(harmonics, negligible,
                   [&](int n) { return leading_terms(&Harmonics::sines, n, of::t); });
  for (int i = 0; i < (forced ? of::count : of::p); ++i) {
    const double least = i < of::p ? negligible : negligible_swing;
    sines[i] = trimmed(harmonics, least, [&](int n) { return all_terms(&Harmonics::sines, n, i); });
    cosines[i] =
        trimmed(harmonics, least, [&](int n) { return all_terms(&Harmonics::cosines, n, i); });
  }
}

void fill_rows(const Segment& segment, const SegmentWaves* waves, std::span<InspiralPoint> points) {
  for (std::size_t first = 0; first < points.size(); first += lanes) {
    const auto rows = points.subspan(first, std::min<std::size_t>(lanes, points.size() - first));
    const int count = static_cast<int>(rows.size());
    const Rows u = place_in(segment, Rows::from([&](int k) {
                              return rows[std::min(k, count - 1)].t - segment.first.t;
                            }));
    const Basis basis = chebyshev_basis<Segment::size>(u);
    const Rows p = chebyshev_sum(segment.p, basis);
    const Rows e = chebyshev_sum(segment.e, basis);
    const Rows chi = segment.first.chi + u * chebyshev_sum(segment.chi, basis);
    const Rows phi = segment.first.phi + u * chebyshev_sum(segment.phi, basis);
    for (int k = 0; k < count; ++k) rows[k] = {rows[k].t, p[k], e[k], chi[k], phi[k]};
    if (waves == nullptr) continue;

    const auto y = oscillations_at(*waves, basis, chi);
    for (int k = 0; k < count; ++k) {
      rows[k].chi += y[of::t][k];
      rows[k].phi += y[of::phi][k];
      if (!waves->forced) continue;
      rows[k].p += y[of::p][k];
      add_to_eccentricity(rows[k], y[of::e][k], y[of::turn][k]);
    }
  }
}

}  // namespace gsfdb::detail
