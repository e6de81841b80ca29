#include "inspiral/averaged/rows.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "inspiral/averaged/elements.hpp"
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
/// So are terms of the other oscillations below this share of their largest. The force is no
/// better.
constexpr double negligible_share = 1e-6;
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
using Harmonics = std::array<Rows, harmonics_max>;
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
Rows solve_kepler(const Harmonics& harmonics, int count, Rows anomaly) {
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

/// What the oscillations add to the mean elements: chi in the place of the part `t`.
std::array<Rows, part::count> oscillations_at(const SegmentWaves& waves, const Basis& basis,
                                              Rows mean_chi) {
  const Rows anomaly = Rows::from([&](int k) {
    // Adding 1.5 * 2^52 rounds to whole turns. A phase too large for that has no digits left.
    const double turns = (mean_chi[k] * (0.5 / pi) + 0x1.8p52) - 0x1.8p52;
    return std::clamp(mean_chi[k] - turns * (2 * pi), -pi, pi);
  });
  Harmonics kepler;
  for_each_harmonic(waves.parts[part::t], basis, [&](int n, Rows value) { kepler[n] = value; });
  const Rows w =
      solve_kepler(kepler, static_cast<int>(waves.parts[part::t].lengths.size()), anomaly);

  std::array<Rows, part::count> sums{};
  Harmonics cosines;
  Harmonics sines;
  Waves wave(w);
  for (std::size_t n = 0; n < waves.lead.size(); ++n, wave.advance()) {
    cosines[n] = wave.cosine;
    sines[n] = wave.sine;
    sums[part::t] += waves.lead[n] * wave.sine;
  }
  sums[part::t] += w - anomaly;
  for (int i = part::phi; i < part::count; ++i) {
    const Harmonics& factors = i < part::first_odd ? sines : cosines;
    Rows sum{};
    for_each_harmonic(waves.parts[i], basis, [&](int n, Rows value) { sum += value * factors[n]; });
    sums[i] = sum;
  }
  return sums;
}

}  // namespace

SegmentWaves::SegmentWaves(const MeanEquations& equations, const Segment& segment) {
  const auto& rule = Lobatto<size>::rule();
  std::array<Orbit, size> orbits;
  for (int j = 0; j < size; ++j) {
    const InspiralPoint node = segment.at(rule.node(j));
    orbits[j] = confined(equations.model().domain(), {node.p, node.e});
  }
  const Orbit middle = orbits[size / 2];
  const double stretch = quadrature_anomaly(Geodesic(middle.p, middle.e)).stretch;
  const CycleGrid grid(
      stretch, std::min(harmonics_max, std::max(CycleGrid::points_needed(orbits.front(), stretch),
                                                CycleGrid::points_needed(orbits.back(), stretch))));
  forced = equations.strength(middle) > 0;
  std::array<Primitives, size> nodes;
  for (int j = 0; j < size; ++j) {
    nodes[j] = oscillations(forced ? &equations.model() : nullptr, orbits[j],
                            equations.strength(orbits[j]), grid);
  }

  // The oscillations of p vanish with e, and those of e do not.
  double largest = 0;
  for (const Parts& harmonic : nodes[size / 2].harmonics) {
    for (int i = part::p_diss; i < part::count; ++i) {
      largest = worst_of(largest, std::abs(harmonic[i]));
    }
  }
  for (int i = 0; i < (forced ? part::count : part::p_diss); ++i) {
    const double negligible = i < part::p_diss ? negligible_phase : negligible_share * largest;
    Series& series = parts[i];
    for (int n = 0; n < grid.size(); ++n) {
      Lobatto<size>::Values values;
      for (int j = 0; j < size; ++j) values[j] = nodes[j].harmonics[n][i];
      const auto terms = rule.series(values);
      int length = size;
      while (length > 0 && std::abs(terms[length - 1]) <= negligible) --length;
      series.lengths.push_back(length);
      series.terms.insert(series.terms.end(), terms.begin(), terms.begin() + length);
    }
    while (!series.lengths.empty() && series.lengths.back() == 0) series.lengths.pop_back();
  }

  lead.resize(grid.size());
  double power = 2;
  for (int n = 1; n < grid.size(); ++n) {
    power *= (stretch - 1) / (stretch + 1);
    lead[n] = power / n;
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
      rows[k].chi += y[part::t][k];
      rows[k].phi += y[part::phi][k];
      if (!waves->forced) continue;
      rows[k].p += y[part::p_cons][k] + y[part::p_diss][k];
      add_to_eccentricity(rows[k], y[part::e_cons][k] + y[part::e_diss][k],
                          y[part::turn_cons][k] + y[part::turn_diss][k]);
    }
  }
}

}  // namespace gsfdb::detail
