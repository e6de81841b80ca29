// What is interpolated: where an orbit lies in the chart, and the factors divided out of the data.
#pragma once

#include <array>
#include <cmath>

#include "orbit/secular.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// ln(1 + z), with the rounding of 1 + z put back. It is several times faster than std::log1p.
template <class Real>
Real log_one_plus(const Real& z) {
  using std::log;
  const Real sum = 1 + z;
  return log(sum) + (z - (sum - 1)) / sum;
}

template <class Real>
struct ChartPoint {
  Real x, y;
};

/// The coordinates of `store::Chart`, with its constants worked out once, in any number type.
class Locator {
 public:
  explicit Locator(const store::Chart& chart)
      : inverse_gap_min_(1 / chart.gap_min),
        x_per_log_(1 / std::log((chart.p_max - 6) / chart.gap_min)),
        odds_max_(chart.e_max / (1 - chart.e_max)) {}

  template <class Real>
  ChartPoint<Real> operator()(const Real& p, const Real& e) const {
    using std::log;
    const Real gap = p - 6 - 2 * e;
    const Real stretch = 1 + 4 / gap;
    return {log(gap * inverse_gap_min_) * x_per_log_,
            log_one_plus(stretch * (e / (1 - e))) / log_one_plus(stretch * odds_max_)};
  }

 private:
  double inverse_gap_min_, x_per_log_, odds_max_;
};

/// The leading behaviour of each quantity, in the weak field and at the separatrix. What is left
/// is of one size everywhere, so that a uniform error is a uniform relative error.
template <class Real>
struct Scales {
  Real radial_diss, torque_cons, torque_diss, excess;  // That of radial_cons is 1.

  Scales(const Real& p, const Real& e) {
    using std::sqrt;
    // The radial period grows by about this factor towards the separatrix.
    const Real whirl2 = p / (p - 6);
    const Real whirl = sqrt(whirl2);
    const Real u = 1 / p;
    const Real v = sqrt(u);
    // The two sine series vanish on circular orbits.
    radial_diss = e * u * u * v * whirl;
    torque_cons = e * v;
    torque_diss = u * u * whirl;
    excess = torque_diss * whirl2 * u * v;
  }

  /// For the four series at n >= 1. The cosines get y rather than e, which is far smaller near
  /// the separatrix and would magnify the solver's errors there.
  std::array<Real, 4> waves(const Real& y) const {
    return {y, radial_diss, torque_cons, y * torque_diss};
  }
};

/// Of the horizon's share of each flux.
inline double horizon_scale(Orbit orbit) {
  const double u = (1 + orbit.e) / orbit.p;
  return u * u * u * u;
}

/// Of alpha, which is a time average, near that of 1/r. Its integral over a period is smoother.
inline double alpha_scale(Orbit orbit) {
  return orbit_constants(orbit).omega_r * orbit.p /
         std::sqrt((orbit.p - 6) * (1 - orbit.e * orbit.e));
}

}  // namespace gsfdb::detail
