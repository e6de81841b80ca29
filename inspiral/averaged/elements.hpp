// Between the mean elements and the osculating ones, at one moment.
#pragma once

#include <cmath>

#include "inspiral/angle.hpp"
#include "inspiral/averaged/corrections.hpp"

namespace gsfdb::detail {

/// The oscillations are added to e exp(i chi), which keeps them regular at e = 0. They are `along`
/// that vector, and `turn` back from it. `point` holds the mean e and the geodesic's chi.
inline void add_to_eccentricity(InspiralPoint& point, double along, double turn) {
  const double e = point.e + along;
  point.e = std::sqrt(e * e + turn * turn);
  point.chi -= angle_of(turn, e);
}

/// The result may lie outside the domain, by a distance of the order of the mass ratio.
InspiralPoint to_mean(const MeanEquations& equations, const InspiralPoint& osculating);

}  // namespace gsfdb::detail
