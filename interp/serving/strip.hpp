// Coordinates for nearly circular orbits, in which every smooth function is even in e.
#pragma once

#include <gsfdb/orbit.hpp>

#include "interp/serving/locator.hpp"

namespace gsfdb::detail {

/// The orbits whose tau = e (p - 4) / (p - 6) is at most `reach`. At fixed tau, the scaled
/// quantities are analytic in p through p = 6, and their series in tau^2 converge up to tau = 1.
/// The unit square has x linear in ln(p - 3), and y = (tau / reach)^2.
struct Strip {
  /// Whether the strip has any share in what is served on this orbit.
  bool serves(Orbit orbit) const { return orbit.e * (orbit.p - 4) < last_tau * (orbit.p - 6); }

  double x(const ChartPoint& point) const { return (point.log_p - first_log_p) * x_per_log; }
  double dx_dp(double p) const { return x_per_log / (p - 3); }

  template <class Real>
  Real y(const Real& p, const Real& e2) const {
    const Real tau_per_e = (p - 4) / (reach * (p - 6));
    return e2 * tau_per_e * tau_per_e;
  }

  /// The share of the chart's own spline, for y from `fade_start` to `fade_end`. It rises from 0 to
  /// 1 with four continuous derivatives, as many as the splines have.
  template <class Real>
  Real chart_share(const Real& y) const {
    const Real t = (y - fade_start) * (1 / (fade_end - fade_start));
    const Real t2 = t * t;
    return t2 * t2 * t * ((126 - 420 * t) + t2 * ((540 - 315 * t) + 70 * t2));
  }

  double reach = 0;
  double first_log_p = 0, x_per_log = 0;
  double fade_start = 0, fade_end = 0;
  double last_tau = 0;  ///< Where y is `fade_end`.
};

}  // namespace gsfdb::detail
