// Each limit is a load, which is 1 where the run begins to fail.
#include "inspiral/mean_motion/validity.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "inspiral/edges.hpp"
#include "inspiral/settings.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

/// dphi/dt of the geodesic, where chi / 2 has this cosine and sine.
double angular_velocity(Orbit orbit, double cos_half_chi, double sin_half_chi) {
  const GeodesicPoint point = Geodesic(orbit.p, orbit.e).at(cos_half_chi, sin_half_chi);
  return point.u_phi / point.u_t;
}

/// An average needs the gap to take several radial cycles to change by a factor of 2.718. With
/// fewer, the phase's error reaches about 0.1 rad, as measured at mass ratios of 1e-3 and 1e-4. A
/// backward run has the rest of its length to magnify the error.
double separatrix_load(Orbit mean, const MeanRates& rates, bool backwards) {
  const double fewest_cycles = 2 + (backwards ? 50 : 8) * mean.e;
  return fewest_cycles * 2 * std::numbers::pi *
         std::abs(gap_rate(mean, rates) / (gap(mean) * rates.dchi_dt));
}

/// A relative error in the rates makes the particle early or late by its integral over time. That
/// shows most in phi at periapsis, and may reach 0.1 rad.
double drift_load(Orbit mean, double delay) { return delay * angular_velocity(mean, 1, 0) / 0.1; }

/// A row adds to the mean phi the periodic part of the current geodesic's, which holds the advance
/// K = Omega_phi / Omega_r times up to half a turn. So phi may fall where K changes faster than the
/// particle moves far out.
double row_load(Domain domain, Orbit mean, const MeanRates& rates) {
  const auto advance = [](Orbit orbit) {
    const Frequencies frequencies = orbit_frequencies(orbit);
    return frequencies.omega_phi / frequencies.omega_r;
  };
  const Orbit orbit = confined(domain, mean);
  const double dp = 1e-4 * gap(orbit);
  const double slope = (advance({orbit.p + dp, orbit.e}) - advance(orbit)) / dp;
  return std::abs(slope * gap_rate(mean, rates)) / angular_velocity(orbit, 0, 1);
}

/// The rows hold the force's oscillations to first order. The second makes the particle early or
/// late by about this time, already in its first cycle.
double row_delay(const RateSource& source, Orbit mean) {
  const double swing = source.force_strength(mean) * (1 + mean.e) / (1 - mean.e);
  return swing > 0 ? swing * swing / orbit_frequencies(mean).omega_r : 0;
}

/// A mean start may lie past e_max, where the rows use the geodesic on the edge and the rates are
/// extrapolated.
struct Overhang {
  Overhang(Domain domain, const Segment& first) {
    const double past = first.first.e - domain.e_max;
    if (!(past > 0)) return;
    share = past / (1 - domain.e_max);
    time = past / std::abs(first.first.e * first.rates_at(0).dlne_dt);
  }

  /// The period goes as (1 - e)^(-3/2), and a straight line misses its curvature.
  double delay(double t) const { return 4 * share * share * std::min(std::abs(t), time / 3); }

  double share = 0;  ///< Of 1 - e.
  double time = 0;   ///< Until the orbit enters the domain.
};

Failure past_the_edge(const Limits& limits, const InspiralPoint& mean) {
  return {limits.kind, mean.t, limits.what_fails + std::string(" fails on the edge of the domain"),
          "the mean e = " + rounded_text(mean.e, 4) +
              " lies so far past e_max that the phases may be off by 0.1 rad or more"};
}

Failure near_separatrix(const Limits& limits, const InspiralPoint& mean) {
  return {limits.kind, mean.t, limits.what_fails + std::string(" fails near the separatrix"),
          "p - 6 - 2e = " + rounded_text(gap({mean.p, mean.e}), 3) +
              " changes too fast for it. The phases from there on may be off by 0.1 rad or more; " +
              limits.advice};
}

Failure drifted(const Limits& limits, const InspiralPoint& mean) {
  return {
      limits.kind, mean.t, limits.what_fails + std::string(" fails as its errors add up"),
      "the orders in the mass ratio that it neglects, which grow with the change of the binding "
      "energy at each periapsis, may have added up to 0.1 rad; " +
          std::string(limits.advice)};
}

Failure broken_rows(const InspiralPoint& mean) {
  return {InspiralWarning::Kind::averaging, mean.t, "the averaging fails near the separatrix",
          "the orbit changes so much within one cycle that the rows' phi may fall; mean elements "
          "have no such limit"};
}

}  // namespace

std::optional<Failure> first_failure(const RateSource& source, const std::vector<Segment>& segments,
                                     bool periodic) {
  const Domain domain = source.model().domain();
  const bool backwards = segments.front().duration < 0;
  const auto orbit_of = [&](const InspiralPoint& x) { return confined(domain, {x.p, x.e}); };
  std::optional<Failure> first;
  const auto watch = [&](const auto& load, const auto& failure) {
    const auto margin = [&](const Segment& segment, double u) { return 1 - load(segment, u); };
    const std::optional<InspiralPoint> mean =
        margin(segments.front(), 0) < 0 ? segments.front().first : first_crossing(segments, margin);
    if (mean && !(first && std::abs(first->t) <= std::abs(mean->t))) first = failure(*mean);
  };

  if (const std::optional<Limits> limits = source.limits()) {
    watch(
        [&](const Segment& segment, double u) {
          return separatrix_load(orbit_of(segment.at(u)), segment.rates_at(u), backwards);
        },
        [&](const InspiralPoint& mean) { return near_separatrix(*limits, mean); });

    const Overhang overhang(domain, segments.front());
    if (overhang.share > 0.015) return past_the_edge(*limits, segments.front().first);

    // The trapezoid rule, from the start of each segment.
    std::vector<double> errors{source.rate_error(orbit_of(segments.front().first))};
    std::vector<double> delays{0};
    for (const Segment& segment : segments) {
      const double error = source.rate_error(orbit_of(segment.last));
      delays.push_back(delays.back() + std::abs(segment.duration) * (errors.back() + error) / 2);
      errors.push_back(error);
    }
    watch(
        [&](const Segment& segment, double u) {
          const auto k = static_cast<std::size_t>(&segment - segments.data());
          const InspiralPoint mean = segment.at(u);
          const double share = (mean.t - segment.first.t) / segment.duration;
          const double mean_error = errors[k] + share * (errors[k + 1] - errors[k]) / 2;
          const double delay = delays[k] + share * std::abs(segment.duration) * mean_error +
                               overhang.delay(mean.t) +
                               (periodic ? row_delay(source, orbit_of(mean)) : 0);
          return drift_load(orbit_of(mean), delay);
        },
        [&](const InspiralPoint& mean) { return drifted(*limits, mean); });
  }
  if (periodic) {
    watch([&](const Segment& segment,
              double u) { return row_load(domain, orbit_of(segment.at(u)), segment.rates_at(u)); },
          broken_rows);
  }
  return first;
}

std::optional<Failure> failure_at(const RateSource& source, Orbit mean, const MeanRates& rates,
                                  double duration) {
  const std::optional<Limits> limits = source.limits();
  if (!limits) return {};
  const InspiralPoint point{0, mean.p, mean.e};
  if (separatrix_load(mean, rates, duration < 0) > 1) return near_separatrix(*limits, point);
  if (drift_load(mean, std::abs(duration) * source.rate_error(mean)) > 1) {
    return drifted(*limits, point);
  }
  return {};
}

}  // namespace gsfdb::detail
