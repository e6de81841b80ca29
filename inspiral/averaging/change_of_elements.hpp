// Between the mean elements and the osculating ones, at one moment.
#pragma once

#include <cmath>

#include "inspiral/rates/mean_equations.hpp"
#include "numerics/angle.hpp"

namespace gsfdb::detail {

/// Moves the vector e exp(i chi) `along` itself and `back` from it.
inline void add_to_eccentricity(InspiralPoint& point, double along, double back) {
  const double e = point.e + along;
  point.e = std::sqrt(e * e + back * back);
  point.chi -= angle_of(back, e);
}

/// The result may lie outside the domain, by a distance of the order of the mass ratio.
InspiralPoint to_mean(const MeanEquations& equations, const InspiralPoint& osculating);

}  // namespace gsfdb::detail
