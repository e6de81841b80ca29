// Between the mean elements and the osculating ones, at one moment.
// docs/averaging.md, "The transformation".
#pragma once

#include <cmath>

#include "inspiral/rates/rate_source.hpp"
#include "numerics/angle.hpp"

namespace gsfdb::detail {

/// Moves the vector e exp(i chi) `along` itself and `back` from it.
inline void add_to_eccentricity(InspiralPoint& point, double along, double back) {
  const double e = point.e + along;
  point.e = std::sqrt(e * e + back * back);
  point.chi -= angle_of(back, e);
}

/// The result may lie outside the domain, by a distance of the order of the mass ratio.
InspiralPoint to_mean(const RateSource& source, const InspiralPoint& osculating);
InspiralPoint to_osculating(const RateSource& source, const InspiralPoint& mean);

}  // namespace gsfdb::detail
