// The direction of a vector that mostly lies near the x axis.
#pragma once

#include <cmath>

namespace gsfdb::detail {

inline bool is_near_axis(double y, double x, double angle = 1e-2) {
  return std::abs(y) < angle * x;
}

/// std::atan2, to 2e-15. Near the axis it takes the series, at a fraction of the cost.
inline double angle_of(double y, double x) {
  if (!is_near_axis(y, x)) return std::atan2(y, x);
  const double z = y / x;
  return z * (1 - z * z * (1.0 / 3 - 0.2 * z * z));
}

}  // namespace gsfdb::detail
