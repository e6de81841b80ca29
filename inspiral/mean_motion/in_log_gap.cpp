// The gap of our own models only ever shrinks, and in its logarithm their rates are smooth from the
// weak field to the separatrix. The segments follow continuously from the start, and no step is
// ever rejected. So the result is a smooth function of the start, down to round-off.
#include "inspiral/mean_motion/integrators.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "inspiral/edges.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/number_text.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

constexpr int size = Segment::size;
using Values = Segment::Series;

/// The rates of ln(e), t, chi and phi per unit ln(gap).
using Slopes = std::array<double, 4>;
enum : int { log_e, time, mean_chi, mean_phi };

Slopes slopes_inside(const RateSource& source, Orbit orbit, double gap) {
  const MeanRates rates = source.rates(orbit);
  const double dt = gap / (rates.dp_dt - 2 * orbit.e * rates.dlne_dt);
  if (!(dt < 0)) {
    throw std::runtime_error("the database's rates do not lead towards the separatrix at p = " +
                             number_text(orbit.p) + ", e = " + number_text(orbit.e));
  }
  return {dt * rates.dlne_dt, dt, dt * rates.dchi_dt, dt * rates.dphi_dt};
}

/// Past an outer edge they go on in a straight line for a while, as a mean start may lie there.
Slopes slopes_at(const RateSource& source, double gap, double e) {
  const Domain domain = source.model().domain();
  const Orbit orbit{6 + 2 * e + gap, e};
  const Orbit edge = confined(domain, orbit);
  if (outer_clearance(domain, orbit).first >= 0) return slopes_inside(source, edge, gap);

  const double past_e = std::min(e - edge.e, 0.01);
  const double past_p = std::clamp(orbit.p - 2 * (e - edge.e) - domain.p_max, 0.0, 0.01 * gap);
  const auto drawn_back = [&](int times) {
    const double p = std::min(6 + 2 * edge.e + gap, domain.p_max) - times * (past_p + 2 * past_e);
    const Orbit inside = confined(domain, {p, edge.e - times * past_e});
    return slopes_inside(source, inside, gsfdb::gap(inside));
  };
  Slopes slopes = drawn_back(0);
  const Slopes mirrored = drawn_back(1);
  for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = 2 * slopes[i] - mirrored[i];
  return slopes;
}

/// Collocation at Lobatto points. Only ln(e) feeds back on the rates, and the rest are quadratures.
class Collocation {
 public:
  Collocation(const RateSource& source, const InspiralPoint& first, double first_gap,
              const Slopes& start, double log_width)
      : source_(source), first_(first), log_width_(log_width) {
    for (int j = 0; j < size; ++j) gaps_[j] = first_gap * std::exp(log_width * rule_.node(j));
    for (std::size_t i = 0; i < start.size(); ++i) slopes_[i].fill(start[i]);
    iterate();
  }

  Orbit orbit(int j) const {
    const double e = first_.e * std::exp(growth_[j]);
    return {6 + 2 * e + gaps_[j], e};
  }

  Segment segment() const {
    Values p;
    Values e;
    for (int j = 0; j < size; ++j) {
      const Orbit node = orbit(j);
      p[j] = node.p;
      e[j] = node.e;
    }
    return make_segment(first_, p, e, per_u(time), per_u(mean_chi), per_u(mean_phi));
  }

 private:
  Values per_u(int quantity) const {
    Values values = slopes_[quantity];
    for (double& value : values) value *= log_width_;
    return values;
  }

  /// Solves for ln(e) as if its rate were the straight line `sensitivity` through the slopes. It
  /// moves them all along their lines, and returns the largest change of ln(e).
  double integrate(const std::array<Values, 4>& sensitivity) {
    const Values known = growth_;
    const Values known_rate = per_u(log_e);
    // Picard's iteration, which gains more than a digit in each round.
    for (double step = 1; step > 1e-16;) {
      Values rate = known_rate;
      for (int j = 1; j < size; ++j) {
        rate[j] += log_width_ * sensitivity[log_e][j] * (growth_[j] - known[j]);
      }
      const Values means = rule_.running_means(rate);
      const double before = std::exchange(step, 0);
      for (int j = 1; j < size; ++j) {
        const double growth = rule_.node(j) * means[j];
        step = worst_of(step, std::abs(growth - std::exchange(growth_[j], growth)));
      }
      if (step >= before) break;
    }
    double change = 0;
    for (int j = 1; j < size; ++j) {
      change = worst_of(change, std::abs(growth_[j] - known[j]));
      for (std::size_t i = 0; i < slopes_.size(); ++i) {
        slopes_[i][j] += sensitivity[i][j] * (growth_[j] - known[j]);
      }
    }
    return change;
  }

  /// The secant method at every node at once.
  void iterate() {
    std::array<Values, 4> sensitivity{};
    std::array<Slopes, size> earlier{};
    Values earlier_growth{};
    double change = integrate(sensitivity);
    for (int round = 0; round < 30; ++round) {
      for (int j = 1; j < size; ++j) {
        const Slopes slopes = slopes_at(source_, gaps_[j], orbit(j).e);
        const double step = growth_[j] - earlier_growth[j];
        for (std::size_t i = 0; i < slopes.size(); ++i) {
          slopes_[i][j] = slopes[i];
          // Over a shorter step, round-off would hide the slope.
          if (round > 0 && std::abs(step) > 1e-10) {
            sensitivity[i][j] = (slopes[i] - earlier[j][i]) / step;
          }
        }
        earlier[j] = slopes;
      }
      earlier_growth = growth_;
      // A secant's error is about the product of its two steps.
      const double before = std::exchange(change, integrate(sensitivity));
      if (round > 0 && change * before * first_.e < 1e-15) return;
    }
  }

  const Lobatto<size>& rule_ = Lobatto<size>::rule();
  const RateSource& source_;
  InspiralPoint first_;
  double log_width_;
  Values gaps_{};
  Values growth_{};  ///< ln(e / first.e), which is finite for a circular start too.
  std::array<Values, 4> slopes_{};
};

/// The first node that has crossed an outer edge on its way out, or `size`.
int first_node_outside(Domain domain, const Collocation& nodes) {
  double before = outer_clearance(domain, nodes.orbit(0)).first;
  for (int j = 1; j < size; ++j) {
    const double now = outer_clearance(domain, nodes.orbit(j)).first;
    if (now < -edge_thickness && now < before) return j;
    before = now;
  }
  return size;
}

}  // namespace

MeanMotion integrate_in_log_gap(const RateSource& source, const InspiralPoint& start,
                                double duration, double tolerance) {
  const Domain domain = source.model().domain();
  const bool forwards = duration >= 0;
  // The error goes as the twelfth power of the width. At the default tolerance it is below that of
  // the fluxes.
  const double width = 0.5 * std::pow(tolerance / 1e-5, 1.0 / (size - 1));

  MeanMotion motion;
  InspiralPoint now = start;
  double now_gap = gap({start.p, start.e});
  if ((now_gap - domain.gap_min) / start.p < (forwards ? edge_thickness : -edge_thickness)) {
    if (duration != 0) motion.end = InspiralEnd::gap_min;
    return motion;
  }
  // No segment spans a mark, where ln(gap / gap_min) is a whole number of widths.
  const double place = std::max(0.0, std::log(now_gap / domain.gap_min) / width);
  int mark = static_cast<int>(forwards ? std::ceil(place) - 1 : std::floor(place) + 1);
  while (std::abs(now.t) < std::abs(duration)) {
    if (mark < 0) {
      motion.end = InspiralEnd::gap_min;
      break;
    }
    const Slopes slopes = slopes_at(source, now_gap, now.e);
    // The period diverges where e would reach 1. A segment that keeps this far from there, behind
    // it or ahead, is as accurate as the others.
    const double room = width * (forwards ? 1.4 : 0.8) * std::abs(std::log(now.e) / slopes[log_e]);
    double next_gap = domain.gap_min * std::exp(mark * width);
    if (std::abs(std::log(next_gap / now_gap)) > room) {
      next_gap = now_gap * std::exp(forwards ? -room : room);
    } else {
      mark += forwards ? -1 : 1;
    }
    const double log_width = std::log(next_gap / now_gap);
    if (log_width == 0 || (log_width < 0) != forwards) continue;  // The start is on the mark.
    const Collocation whole(source, now, now_gap, slopes, log_width);
    const int outside = first_node_outside(domain, whole);
    if (outside == size) {
      now = motion.segments.emplace_back(whole.segment()).last;
      now_gap = next_gap;
      continue;
    }

    motion.end = outer_clearance(domain, whole.orbit(outside)).second;
    if (outer_clearance(domain, whole.orbit(outside - 1)).first <= edge_thickness && outside == 1) {
      break;
    }
    const auto shortened = [&](double share) {
      return Collocation(source, now, now_gap, slopes, share * log_width);
    };
    const auto& rule = Lobatto<size>::rule();
    // The nodes past the edge have spoilt the others a little, so the bracket has a margin.
    const double share = bracketed_root(
        [&](double trial) {
          return outer_clearance(domain, shortened(trial).orbit(size - 1)).first;
        },
        0.99 * rule.node(outside - 1), 1.01 * rule.node(outside), edge_thickness / 100);
    now = motion.segments.emplace_back(shortened(share).segment()).last;
    motion.end = outer_clearance(domain, {now.p, now.e}).second;
    if (std::abs(now.t) >= std::abs(duration)) motion.end = InspiralEnd::duration;
    break;
  }
  return motion;
}

}  // namespace gsfdb::detail
