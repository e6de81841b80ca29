#include <gsfdb/find_orbit.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "numerics/bracketed_root.hpp"
#include "numerics/number_text.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb {
namespace {

using Pair = std::array<double, 2>;

/// The share by which a constant that we compute may be wrong.
constexpr double round_off = 2e-15;

/// How far the two given constants may be from those that were meant. If neither has more than 12
/// digits, they may have been copied from one of the command's tables.
Pair doubts_of(Pair constants) {
  Pair doubts{};
  bool is_rounded = true;
  for (int k = 0; k < 2; ++k) {
    std::array<char, 32> text{};
    const char* begin = text.data();
    const char* end = std::to_chars(text.data(), text.data() + text.size(), constants[k],
                                    std::chars_format::scientific)
                          .ptr;
    is_rounded = is_rounded && std::find(begin, end, 'e') - begin <= 13;
    doubts[k] = round_off * constants[k];
  }
  for (int k = 0; is_rounded && k < 2; ++k) {
    doubts[k] += 0.5e-11 * std::pow(10.0, std::floor(std::log10(constants[k])));
  }
  return doubts;
}

/// Many orbits near `found` have the given constants to within their doubts. This picks one whose
/// p, e or gap is a round number, if there is one: the edges of a domain are such, and an orbit on
/// an edge must not come back beyond it. `misses(orbit)` gives both differences over their doubts.
template <class Misses>
Orbit roundest_match(Orbit found, const Misses& misses) {
  const auto rounded = [](double value) { return std::round(value * 1e4) / 1e4; };
  const double p = rounded(found.p);
  const double e = rounded(found.e);
  const double round_gap = rounded(gap(found));
  const auto is_near = [&](Orbit orbit) {
    return std::abs(orbit.p - found.p) < 1e-3 && std::abs(orbit.e - found.e) < 1e-3 &&
           0 <= orbit.e && orbit.e < 1 && gap(orbit) > 0;
  };
  // Gauss-Newton steps along a line of orbits, whose parameter is not negative.
  const auto match_on = [&](const auto& line, double x) -> std::optional<Orbit> {
    for (int step = 0; step < 4 && is_near(line(x)); ++step) {
      const Pair miss = misses(line(x));
      if (std::hypot(miss[0], miss[1]) <= 1.5) return line(x);
      const double h = 1e-9 * (1 + x);
      if (!is_near(line(x + h))) break;
      const Pair next = misses(line(x + h));
      const Pair rise{next[0] - miss[0], next[1] - miss[1]};
      x -= h * (miss[0] * rise[0] + miss[1] * rise[1]) / (rise[0] * rise[0] + rise[1] * rise[1]);
      x = std::max(x, 0.0);
    }
    return std::nullopt;
  };
  std::optional<Orbit> match;
  const auto attempt = [&](const auto& line, double start) {
    if (!match) match = match_on(line, start);
  };
  const auto at_round_p = [&](double e2) { return Orbit{p, std::sqrt(e2)}; };
  attempt([&](double) { return Orbit{p, e}; }, 0);
  // Both p and the gap may be round. The gap is the likelier edge only where it is small, and there
  // the constants hardly depend on e, so a circular orbit is kept circular.
  if (round_gap >= 1) attempt(at_round_p, found.e * found.e);
  if (found.e > 0) {
    attempt(
        [&](double x) {
          return Orbit{6 + 2 * x + round_gap, x};
        },
        std::max(0.0, (found.p - 6 - round_gap) / 2));
    if (round_gap < 1) attempt(at_round_p, found.e * found.e);
  }
  attempt([&](double x) { return Orbit{x, e}; }, found.p);
  return match.value_or(found);
}

/// The orbits that share one Omega_phi, as a function of e. At fixed e, Omega_phi falls with p.
class AzimuthalContour {
 public:
  explicit AzimuthalContour(double omega_phi) : omega_phi_(omega_phi) {}

  /// On the separatrix, Omega_phi = ((1 + e) / (6 + 2e))^(3/2). Smaller e cannot reach ours.
  double least_e() const {
    const double x = std::cbrt(omega_phi_ * omega_phi_);
    return std::max(0.0, (6 * x - 1) / (1 - 2 * x));
  }

  /// The separatrix is approached only as 1/ln(gap). Orbits nearer to it than `least_gap` are put
  /// at that gap, and `reaches` is false for them.
  Orbit at(double e) const {
    const double widest = 2 / std::cbrt(omega_phi_ * omega_phi_);
    const double log_gap = bracketed_root(
        [&](double trial) {
          return std::log(orbit_frequencies({6 + 2 * e + std::exp(trial), e}).omega_phi /
                          omega_phi_);
        },
        std::log(least_gap), std::log(widest));
    return {6 + 2 * e + std::exp(log_gap), e};
  }

  double reach(double e) const {
    return orbit_frequencies({6 + 2 * e + least_gap, e}).omega_phi / omega_phi_ - 1;
  }

  double omega_r(double e) const { return orbit_frequencies(at(e)).omega_r; }

  /// Nearer to the separatrix, p cannot hold the gap to three digits.
  static constexpr double least_gap = 1e-12;

 private:
  double omega_phi_;
};

/// Where `f`, which has one maximum between `a` and `b`, is greatest: a golden-section search.
template <class Function>
double place_of_maximum(const Function& f, double a, double b) {
  constexpr double share = 0.6180339887498949;
  double left = b - share * (b - a);
  double right = a + share * (b - a);
  double f_left = f(left);
  double f_right = f(right);
  while (b - a > 1e-9) {
    if (f_left >= f_right) {
      b = std::exchange(right, left);
      left = b - share * (b - a);
      f_right = std::exchange(f_left, f(left));
    } else {
      a = std::exchange(left, right);
      right = a + share * (b - a);
      f_left = std::exchange(f_right, f(right));
    }
  }
  return (a + b) / 2;
}

}  // namespace

// The turning points are roots of (du/dphi)^2 = 2u^3 - u^2 + (2u + E^2 - 1) / L^2 in u = 1/r. They
// are (1 +- e) / p and 1/2 - 2/p. The third is simple, and gives p.
Orbit orbit_with_constants(double energy, double angular_momentum) {
  const auto refuse = [&](const std::string& cause) {
    return std::domain_error("no stable bound orbit has E = " + number_text(energy) +
                             " and L = " + number_text(angular_momentum) + ": " + cause +
                             " (both are per unit mass, with G = c = M = 1)");
  };
  const double l2 = angular_momentum * angular_momentum;
  if (!(0 < energy && energy < 1)) throw refuse("E must lie between sqrt(8/9) and 1");
  if (!(angular_momentum > 0 && l2 > 12 && l2 < 1e100)) {
    throw refuse("L must be finite and above sqrt(12)");
  }
  // At this L, e^2 = p - 3 - p^2 / L^2, and 1 - E^2 = (p - 4) (1 - e^2) / (p (p - 3 - e^2)).
  const auto e2_at = [&](double p) { return p - 3 - p * p / l2; };
  const auto binding_at = [&](double p) { return l2 * (p - 4) * (1 - e2_at(p)) / (p * p * p); };
  const double root = std::sqrt(1 - 12 / l2);
  const double circular_p = l2 * (1 + root) / 2;
  const double least_p = 12 / (2 - root);  // On the separatrix.
  const double binding = (1 - energy) * (1 + energy);
  const double circular_binding = (circular_p - 4) / (circular_p * (circular_p - 3));
  const Pair doubts = doubts_of({energy, angular_momentum});
  const auto misses = [&](Orbit orbit) {
    const Geodesic geodesic(orbit.p, orbit.e);
    return Pair{(geodesic.energy - energy) / doubts[0],
                (geodesic.angular_momentum - angular_momentum) / doubts[1]};
  };
  // Along the circular orbits, dE = p^(-3/2) dL.
  const double doubt = 2 * (doubts[0] + doubts[1] / (circular_p * std::sqrt(circular_p)));
  if (binding > circular_binding + doubt) {
    throw refuse("the circular orbit has the least E for this L, " +
                 number_text(std::sqrt(1 - circular_binding)));
  }
  if (binding >= circular_binding - doubt) return roundest_match({circular_p, 0}, misses);
  const double p = bracketed_root([&](double trial) { return binding_at(trial) - binding; },
                                  std::max(least_p, l2 / 2), circular_p);
  // This form of e^2 loses fewer digits on wide orbits.
  const Orbit orbit{p, std::sqrt(std::max(0.0, 1 - binding * p * p * p / (l2 * (p - 4))))};
  if (!(binding > binding_at(least_p) && gap(orbit) > 0)) {
    throw refuse("it would plunge, as E must be below " +
                 number_text(std::sqrt(1 - binding_at(least_p))) + " for this L");
  }
  return roundest_match(orbit, misses);
}

// Along a contour of Omega_phi, Omega_r has one maximum. In the weak field that is at e = 0.
std::vector<Orbit> orbits_with_frequencies(double omega_r, double omega_phi) {
  const auto refuse = [&](const std::string& cause) {
    return std::domain_error("no stable bound orbit has Omega_r = " + number_text(omega_r) +
                             " and Omega_phi = " + number_text(omega_phi) + ": " + cause +
                             " (both are in units of 1/M)");
  };
  if (!(0 < omega_r && omega_r < omega_phi && 1e-15 < omega_phi && omega_phi < 0.125)) {
    throw refuse("they must have 0 < Omega_r < Omega_phi, and 1e-15 < Omega_phi < 1/8");
  }
  const AzimuthalContour contour(omega_phi);
  const auto reach = [&](double e) { return contour.reach(e); };
  const auto excess = [&](double e) { return contour.omega_r(e) / omega_r - 1; };
  const std::string too_near = "it would lie within " + number_text(AzimuthalContour::least_gap) +
                               " of the separatrix, if at all";

  constexpr double e_limit = 1 - 1e-12;
  const double best_reach = place_of_maximum(reach, contour.least_e(), e_limit);
  if (reach(best_reach) <= 0) throw refuse(too_near);
  const double least_e = reach(0) >= 0 ? 0 : bracketed_root(reach, 0, best_reach);
  const double greatest_e = bracketed_root(reach, best_reach, e_limit);
  const double peak = place_of_maximum(excess, least_e, greatest_e);

  const double at_least_e = excess(least_e);
  const double at_peak = excess(peak);
  const Pair doubts = doubts_of({omega_r, omega_phi});
  // The gap's round-off enters Omega_r, and so does the doubt of Omega_phi, which sets the gap.
  const auto slack_at = [&](Orbit orbit) {
    return doubts[0] / omega_r + doubts[1] / omega_phi * orbit.p / gap(orbit);
  };
  const double slack = slack_at(contour.at(peak));
  if (at_peak < -slack) {
    throw refuse("at this Omega_phi, Omega_r is at most " + number_text(contour.omega_r(peak)));
  }
  std::vector<Orbit> orbits;
  const Orbit innermost = contour.at(least_e);
  if (least_e == 0 && std::abs(at_least_e) <= slack_at(innermost)) {
    orbits.push_back(innermost);
  } else if (at_peak <= slack) {
    orbits.push_back(contour.at(peak));
  } else if (at_least_e < 0) {
    orbits.push_back(contour.at(bracketed_root(excess, least_e, peak)));
  }
  if (at_peak > 2 * slack || (at_peak > slack && orbits.empty())) {
    if (excess(greatest_e) < 0) {
      orbits.push_back(contour.at(bracketed_root(excess, peak, greatest_e)));
    }
  }
  if (orbits.empty()) throw refuse(too_near);
  for (Orbit& orbit : orbits) {
    // Near the separatrix, the last bit of p moves the frequencies by more than their doubts.
    const Frequencies here = orbit_frequencies(orbit);
    const Frequencies beside = orbit_frequencies({std::nextafter(orbit.p, HUGE_VAL), orbit.e});
    const Pair allowed{doubts[0] + 2 * std::abs(beside.omega_r - here.omega_r),
                       doubts[1] + 2 * std::abs(beside.omega_phi - here.omega_phi)};
    orbit = roundest_match(orbit, [&](Orbit trial) {
      const Frequencies found = orbit_frequencies(trial);
      return Pair{(found.omega_r - omega_r) / allowed[0],
                  (found.omega_phi - omega_phi) / allowed[1]};
    });
  }
  return orbits;
}

}  // namespace gsfdb
