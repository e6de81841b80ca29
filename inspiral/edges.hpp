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

/// An orbit this near to an edge is on it.
inline constexpr double edge_thickness = 1e-13;

/// The orbit on the edge, if this one is past it by no more than the round-off of finding it from
/// its constants. These fix e^2, so a small e is less certain. Any other orbit is left as it is.
inline Orbit without_round_off(Domain domain, Orbit orbit) {
  const Orbit inside = confined(domain, orbit);
  const bool near = orbit.e >= 0 && orbit.e - inside.e < 1e-10 &&
                    std::abs(orbit.p - inside.p) < 1e-10 * inside.p + 1e-13 / (inside.e + 3e-7);
  return near ? inside : orbit;
}

}  // namespace gsfdb::detail
