// A user's rates may push the orbit either way, or hold it in a trap. So these segments are in
// time, and adapt their length. Each is a collocation at Lobatto points, solved by Newton's method,
// which follows stiff rates too. One round of it asks for the rates of all its orbits in one call.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "inspiral/edges.hpp"
#include "inspiral/mean_motion/integrators.hpp"
#include "inspiral/rates/user/user_functions.hpp"
#include "inspiral/requirements.hpp"
#include "inspiral/settings.hpp"
#include "numerics/linear_system.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

constexpr int size = Segment::size;
using Values = Segment::Series;
constexpr int most_trials = 20'000;

/// The rates in the order of `MeanRates`. Those of p and ln(e) feed back, and the rest do not.
using Rates = std::array<double, 4>;
enum : int { of_p, of_log_e, of_chi, of_phi };

/// The change of p and of ln(e) since a segment began. The second is finite at e = 0 too.
using Change = std::array<double, 2>;

Orbit changed(Orbit first, Change change) {
  return {first.p + change[of_p], first.e == 0 ? 0 : first.e * std::exp(change[of_log_e])};
}

/// The rates as straight lines through an orbit of the domain. They carry on past its edges.
struct LinearRates {
  Change origin{};
  Rates value{};
  std::array<Rates, 2> slopes{};

  double at(int rate, Change change) const {
    return value[rate] + slopes[of_p][rate] * (change[of_p] - origin[of_p]) +
           slopes[of_log_e][rate] * (change[of_log_e] - origin[of_log_e]);
  }
};

struct Equations {
  const RateSource& source;
  const ExtraRates& extra;

  /// At each of the changed orbits, or at the nearest in the domain.
  void linearize(Orbit first, std::span<const Change> changes, std::span<LinearRates> lines) const {
    const Domain domain = source.model().domain();
    std::array<Orbit, 3 * size> orbits;
    std::array<Change, size> steps;
    for (std::size_t j = 0; j < changes.size(); ++j) {
      const Orbit given = changed(first, changes[j]);
      const Orbit orbit = confined(domain, given);
      lines[j].origin = {changes[j][of_p] + (orbit.p - given.p),
                         orbit.e < given.e ? std::log(orbit.e / first.e) : changes[j][of_log_e]};
      // Both steps lead into the domain.
      const double dp =
          1e-6 * std::min(gap(orbit), domain.p_max - 6 - 2 * orbit.e - domain.gap_min);
      const double other_p = orbit.p + dp <= domain.p_max ? orbit.p + dp : orbit.p - dp;
      steps[j] = {other_p - orbit.p, -1e-6 * std::min(1.0, gap(orbit))};
      orbits[3 * j] = orbit;
      orbits[3 * j + 1] = {other_p, orbit.e};
      orbits[3 * j + 2] = changed(orbit, {0, steps[j][of_log_e]});
    }
    std::array<MeanRates, 3 * size> rates;
    const std::size_t count = 3 * changes.size();
    total_rates(source, extra, {orbits.data(), count}, {rates.data(), count});
    const auto listed = [](const MeanRates& r) {
      return Rates{r.dp_dt, r.dlne_dt, r.dchi_dt, r.dphi_dt};
    };
    for (std::size_t j = 0; j < changes.size(); ++j) {
      lines[j].value = listed(rates[3 * j]);
      for (const int along : {of_p, of_log_e}) {
        const Rates other = listed(rates[3 * j + 1 + along]);
        for (std::size_t i = 0; i < other.size(); ++i) {
          lines[j].slopes[along][i] = (other[i] - lines[j].value[i]) / steps[j][along];
        }
      }
    }
  }
};

/// The largest of the last three Chebyshev coefficients, which stands for the error.
double tail(const Values& values) {
  const Values series = Lobatto<size>::rule().series(values);
  return worst_of(std::abs(series[size - 1]), std::abs(series[size - 2]),
                  std::abs(series[size - 3]));
}

/// One trial of a segment of this signed length.
class Collocation {
 public:
  Collocation(const Equations& equations, const InspiralPoint& first, const LinearRates& start,
              double length)
      : first_(first), length_(length) {
    lines_.fill(start);
    double change = solve();
    for (int round = 0; round < 8 && change < 1; ++round) {
      equations.linearize(orbit(0), std::span(changes_).subspan(1), std::span(lines_).subspan(1));
      change = solve();
      // The next change would be about the square of this one.
      converged_ = change < 1e-7;
      if (converged_) break;
    }
  }

  bool converged() const { return converged_; }
  Orbit orbit(int j) const { return changed({first_.p, first_.e}, changes_[j]); }

  /// The error over what `tolerance` allows. The rows also need the orbit to change little.
  double error(double tolerance) const {
    Values p;
    Values e;
    double log_change = 0;
    for (int j = 0; j < size; ++j) {
      p[j] = changes_[j][of_p];
      e[j] = orbit(j).e - first_.e;
      log_change = worst_of(log_change, std::abs(std::log(gap(orbit(j)) / gap(orbit(0)))),
                            std::abs(std::log((1 - orbit(j).e) / (1 - first_.e))));
    }
    const double relative = std::max(1e-5 * tolerance, 1e-13);
    const double radians = 1e-2 * tolerance + relative * std::abs(per_u(of_phi).front());
    return worst_of(tail(p) / (relative * gap(orbit(0))), tail(e) / relative,
                    tail(per_u(of_chi)) / radians, tail(per_u(of_phi)) / radians,
                    std::pow(log_change / 0.5, size - 1));
  }

  Segment segment() const {
    Values p;
    Values e;
    Values dt_du;
    for (int j = 0; j < size; ++j) {
      const Orbit node = orbit(j);
      p[j] = node.p;
      e[j] = node.e;
      dt_du[j] = length_;
    }
    return make_segment(first_, p, e, dt_du, per_u(of_chi), per_u(of_phi));
  }

 private:
  Values per_u(int rate) const {
    Values values;
    for (int j = 0; j < size; ++j) values[j] = length_ * lines_[j].at(rate, changes_[j]);
    return values;
  }

  /// Solves the equations with the rates of `lines_`. It returns how far that moved the orbits,
  /// relative to the gap, or NaN.
  double solve() {
    const auto& rule = Lobatto<size>::rule();
    constexpr int unknowns = 2 * (size - 1);
    const auto index = [](int node, int element) { return 2 * (node - 1) + element; };
    std::array<std::array<double, unknowns>, unknowns> matrix{};
    std::array<double, unknowns> residuals{};
    for (const int element : {of_p, of_log_e}) {
      const Values means = rule.running_means(per_u(element));
      for (int i = 1; i < size; ++i) {
        auto& row = matrix[index(i, element)];
        residuals[index(i, element)] = rule.node(i) * means[i] - changes_[i][element];
        for (int j = 1; j < size; ++j) {
          const double weight = length_ * rule.node(i) * rule.share_in_mean(j, i);
          row[index(j, of_p)] = -weight * lines_[j].slopes[of_p][element];
          row[index(j, of_log_e)] = -weight * lines_[j].slopes[of_log_e][element];
        }
        row[index(i, element)] += 1;
      }
    }
    const auto steps = solve_linear(matrix, residuals);
    double largest = 0;
    for (int j = 1; j < size; ++j) {
      const Orbit before = orbit(j);
      for (const int element : {of_p, of_log_e}) changes_[j][element] += steps[index(j, element)];
      const Orbit after = orbit(j);
      largest = worst_of(largest, std::abs(after.p - before.p) / gap(orbit(0)),
                         std::abs(after.e - before.e) / std::min(1.0, gap(orbit(0))));
    }
    return largest;
  }

  InspiralPoint first_;
  double length_;
  std::array<Change, size> changes_{};
  std::array<LinearRates, size> lines_;
  bool converged_ = false;
};

/// The length in which the gap or 1 - e changes by a fifth. Towards the separatrix, that is 0.4 of
/// the time that is left.
double natural_length(Orbit orbit, const Rates& rates) {
  const double de_dt = orbit.e * rates[of_log_e];
  return 0.2 / std::hypot((rates[of_p] - 2 * de_dt) / gap(orbit), de_dt / (1 - orbit.e));
}

/// The edge that the orbit is on and moves out through, if any.
std::optional<InspiralEnd> edge_met(Domain domain, Orbit orbit, const Rates& rates,
                                    double direction) {
  const double dp = direction * rates[of_p];
  const double de = direction * orbit.e * rates[of_log_e];
  const double inner = (gap(orbit) - domain.gap_min) / orbit.p;
  if (inner < (dp < 2 * de ? edge_thickness : -edge_thickness)) return InspiralEnd::gap_min;
  if (dp > 0 && domain.p_max / orbit.p - 1 < edge_thickness) return InspiralEnd::p_max;
  if (de > 0 && domain.e_max - orbit.e < edge_thickness) return InspiralEnd::e_max;
  return {};
}

/// The share of a trial that comes before it leaves the domain, if it does.
std::optional<double> share_inside(Domain domain, const Collocation& trial) {
  const auto& rule = Lobatto<size>::rule();
  // A start past an outer edge may stay as far out as it is.
  const Orbit first = trial.orbit(0);
  const Domain allowed{domain.gap_min, std::max(domain.p_max, first.p),
                       std::max(domain.e_max, first.e)};
  for (int j = 1; j < size; ++j) {
    if (clearance(allowed, trial.orbit(j)).first >= -edge_thickness / 2) continue;
    if (clearance(allowed, trial.orbit(j - 1)).first < edge_thickness) {
      return j == 1 ? rule.node(1) : rule.node(j - 1);
    }
    const Segment segment = trial.segment();
    return bracketed_root(
        [&](double u) {
          const InspiralPoint point = segment.at(u);
          return clearance(allowed, {point.p, point.e}).first;
        },
        rule.node(j - 1), rule.node(j));
  }
  return {};
}

}  // namespace

MeanMotion integrate_in_time(const RateSource& source, const ExtraRates& extra,
                             const InspiralPoint& start, double duration, double longest,
                             double tolerance) {
  const Equations equations{source, extra};
  const Domain domain = source.model().domain();
  const double direction = duration < 0 ? -1 : 1;
  const double span = std::isinf(duration) ? longest : std::abs(duration);

  MeanMotion motion;
  InspiralPoint now = start;
  double length = std::numeric_limits<double>::infinity();
  for (int trials = 0; std::abs(now.t) < span;) {
    const Orbit orbit{now.p, now.e};
    const Change none{};
    LinearRates rates;
    equations.linearize(orbit, {&none, 1}, {&rates, 1});
    if (const auto edge = edge_met(domain, orbit, rates.value, direction)) {
      motion.end = *edge;
      return motion;
    }
    const double left = span - std::abs(now.t);
    length = std::min({length, natural_length(orbit, rates.value), left});
    while (true) {
      if (++trials > most_trials || !(length > 0)) {
        throw std::domain_error("extra_rates cannot be followed past " + orbit_text(orbit) +
                                ", at t = " + rounded_text(now.t) +
                                " M: they are too abrupt or too noisy there");
      }
      const Collocation trial(equations, now, rates, direction * length);
      if (!trial.converged()) {
        length /= 4;
      } else if (const auto share = share_inside(domain, trial)) {
        length *= *share;
      } else {
        const double error = trial.error(tolerance);
        const bool whole = length == left;
        // At a jump in the rates, the error falls only in proportion to the length.
        length *= std::clamp(0.8 * std::pow(error, -1.0 / 8), 0.1, 4.0);
        if (!(error <= 1)) continue;
        Segment& segment = motion.segments.emplace_back(trial.segment());
        if (whole) segment.last.t = direction * span;
        now = segment.last;
        break;
      }
    }
  }
  if (std::isinf(duration)) {
    throw std::domain_error("with these extra_rates the orbit meets no edge: after " +
                            rounded_text(longest, 3) + " M it is at " + orbit_text({now.p, now.e}) +
                            ". Give a duration");
  }
  return motion;
}

}  // namespace gsfdb::detail
