// Where an orbit lies with respect to the edges of a model's domain.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

/// The distance from an edge, in e or relative to p, and which edge that is. Negative is outside.
using Clearance = std::pair<double, InspiralEnd>;

inline Clearance outer_clearance(Domain domain, Orbit orbit) {
  return std::min(Clearance(domain.p_max / orbit.p - 1, InspiralEnd::p_max),
                  Clearance(domain.e_max - orbit.e, InspiralEnd::e_max));
}

inline Clearance clearance(Domain domain, Orbit orbit) {
  return std::min(Clearance((gap(orbit) - domain.gap_min) / orbit.p, InspiralEnd::gap_min),
                  outer_clearance(domain, orbit));
}

/// The orbit itself if it is inside, else one on the edge nearby.
inline Orbit confined(Domain domain, Orbit orbit) {
  const double e = std::clamp(orbit.e, 0.0, domain.e_max);
  return {std::clamp(orbit.p, 6 + 2 * e + domain.gap_min, domain.p_max), e};
}

}  // namespace gsfdb::detail
