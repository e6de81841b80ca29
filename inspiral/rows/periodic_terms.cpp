#include "inspiral/rows/periodic_terms.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/averaging/oscillation.hpp"
#include "inspiral/edges.hpp"
#include "numerics/power_series.hpp"
#include "numerics/worst.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

/// Terms of the geodesic's phases below this many radians are dropped.
constexpr double negligible_phase = 1e-11;
/// So are terms below these shares of the largest: of the swings of p and e, and of the shifts that
/// the force causes in the phases. The next order in the mass ratio is about as large.
constexpr double negligible_swing_share = 3e-5;
constexpr double negligible_shift_share = 1e-3;
/// They resolve the geodesic's harmonics over a segment to `negligible_phase`.
constexpr int nodes_in_u = 9;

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
PeriodicTerms::Series trimmed(int harmonics, double negligible, const TermsOf& terms_of) {
  PeriodicTerms::Series series;
  series.terms.reserve(harmonics * nodes_in_u);
  series.starts.reserve(harmonics + 1);
  int needed = 0;
  for (int n = 0; n < harmonics; ++n) {
    Terms terms = terms_of(n);
    int length = nodes_in_u;
    while (length > 0 && std::abs(terms[length - 1]) <= negligible) terms[--length] = 0;
    if (length > 0) needed = n + 1;
    terms = power_series(terms, length);
    series.terms.insert(series.terms.end(), terms.begin(), terms.begin() + std::max(length, 1));
    series.starts.push_back(static_cast<int>(series.terms.size()));
  }
  series.starts.resize(needed + 1);
  return series;
}

/// The leading oscillations. The sines of t are those of Kepler's equation.
Harmonics leading_waves(const RateSource& source, const CycleGrid& grid, Orbit orbit) {
  // Named, since GCC 12 for ARM loses the contents of such lists when they stand in the loops.
  static constexpr std::array steady{of::phi, of::p, of::e};
  static constexpr std::array forced{of::p, of::e, of::turn};
  const double strength = source.force_strength(orbit);
  auto [mean, series] = grid.integrate(grid.rates(strength > 0 ? &source.model() : nullptr, orbit));
  for (int n = 0; n < grid.harmonics(); ++n) {
    Quantities& sines = series.sines[n];
    sines[of::t] /= mean[of::t];
    // The mean elements advance steadily in time, and theta does not follow the turn at all.
    for (const int i : steady) sines[i] -= mean[i] * sines[of::t];
    sines[of::turn] -= mean[of::turn] * lead_harmonic(n, grid.stretch());
    for (const int i : forced) {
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

PeriodicTerms::PeriodicTerms(const RateSource& source, const Segment& segment) {
  const auto& rule = Lobatto<nodes_in_u>::rule();
  const auto orbit_at = [&](double u) {
    const InspiralPoint mean = segment.at(u);
    return confined(source.model().domain(), {mean.p, mean.e});
  };
  const Orbit middle = orbit_at(0.5);
  const double stretch = quadrature_anomaly(Geodesic(middle.p, middle.e)).stretch;
  const CycleGrid grid(
      stretch,
      std::min(harmonics_max, std::max(CycleGrid::harmonics_needed(orbit_at(0), stretch),
                                       CycleGrid::harmonics_needed(orbit_at(1), stretch))));
  const int harmonics = grid.harmonics();
  forced = source.force_strength(middle) > 0;

  std::array<Harmonics, nodes_in_u> leading;
  for (int j = 0; j < nodes_in_u; ++j)
    leading[j] = leading_waves(source, grid, orbit_at(rule.node(j)));
  // The phases' terms of first order need only a parabola in u.
  std::array<Harmonics, 3> shifts;
  for (int j = 0; forced && j < 3; ++j) {
    const Orbit orbit = orbit_at(j / 2.0);
    shifts[j] = grid.expand(
        Oscillation(source.model(), grid, orbit).phase_shifts(source.force_strength(orbit)));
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
    if (!forced) return terms;
    const auto parabola = Lobatto<3>::rule().series(
        {(shifts[0].*kind)[n][i], (shifts[1].*kind)[n][i], (shifts[2].*kind)[n][i]});
    for (int k = 0; k < 3; ++k)
      terms[k] += std::abs(parabola[k]) > negligible_shift ? parabola[k] : 0;
    return terms;
  };
  // In the averaged model the phases have errors of the order of those shifts' square, or more.
  const double negligible = std::max(negligible_phase, 0.1 * negligible_shift);
  const double negligible_swing =
      negligible_swing_share * largest_term(leading[nodes_in_u / 2], {of::p, of::e, of::turn});
  kepler = trimmed(harmonics, negligible,
                   [&](int n) { return leading_terms(&Harmonics::sines, n, of::t); });
  for (int n = 1; n < kepler.size(); ++n) {
    const double size = std::abs(kepler.terms[kepler.starts[n]]);
    if (size > 1e-2) strong_kepler_harmonics[0] = n + 1;
    if (n * n * size > 3e-4) strong_kepler_harmonics[1] = n + 1;
  }
  for (int i = 0; i < (forced ? of::count : of::p); ++i) {
    const double least = i < of::p ? negligible : negligible_swing;
    sines[i] = trimmed(harmonics, least, [&](int n) { return all_terms(&Harmonics::sines, n, i); });
    if (!forced) continue;  // A geodesic's phases are odd about periapsis.
    cosines[i] =
        trimmed(harmonics, least, [&](int n) { return all_terms(&Harmonics::cosines, n, i); });
  }
}

}  // namespace gsfdb::detail
