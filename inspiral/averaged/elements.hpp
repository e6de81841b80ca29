// Between the mean elements and the osculating ones, at one moment.
#pragma once

#include <cmath>

#include "inspiral/averaged/corrections.hpp"

namespace gsfdb::detail {

/// The oscillations are added to e exp(i chi), which keeps them regular at e = 0. They are `along`
/// that vector, and `turn` back from it. `point` holds the mean e and the geodesic's chi.
inline void add_to_eccentricity(InspiralPoint& point, double along, double turn) {
  const double e = point.e + along;
  point.e = std::sqrt(e * e + turn * turn);
  if (std::abs(turn) < 1e-2 * e) {
    // The arctangent's series, to 1e-15. The function would be a sixth of the cost of a row.
    const double x = turn / e;
    point.chi -= x * (1 - x * x * (1.0 / 3 - 0.2 * x * x));
  } else {
    point.chi -= std::atan2(turn, e);
  }
}

/// The result may lie outside the domain, by a distance of the order of the mass ratio.
InspiralPoint to_mean(const MeanEquations& equations, const InspiralPoint& osculating);

}  // namespace gsfdb::detail
