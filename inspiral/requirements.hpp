// Checks of what a user passes in. They throw std::domain_error, with the value and its range.
#pragma once

#include <cmath>
#include <stdexcept>
#include <string>

#include <gsfdb/inspiral.hpp>

#include "numerics/number_text.hpp"

namespace gsfdb::detail {

inline void require_within(const char* name, double value, double least, double greatest) {
  if (least <= value && value <= greatest) return;
  throw std::domain_error(name + (" = " + number_text(value)) + " is outside [" +
                          number_text(least) + ", " + number_text(greatest) + "]");
}

inline void require_mass_ratio(double mass_ratio, double least = 0) {
  require_within("the mass ratio mu/M", mass_ratio, least, inspiral_limits::mass_ratio_max);
}

/// "p = 10, e = 0.5", for a message.
inline std::string orbit_text(Orbit orbit) {
  return "p = " + number_text(orbit.p) + ", e = " + number_text(orbit.e);
}

inline void require_orbit(const Model& model, Orbit orbit) {
  if (!model.contains(orbit)) model.constants(orbit);  // Its errors name the edge.
}

inline void require_phase(const char* name, double phase) {
  if (std::isfinite(phase)) return;
  throw std::domain_error(name + (" = " + number_text(phase)) +
                          " is not a phase: it must be finite, in radians");
}

inline void require_point(const Model& model, const InspiralPoint& point) {
  require_orbit(model, {point.p, point.e});
  require_phase("chi", point.chi);
  require_phase("phi", point.phi);
}

}  // namespace gsfdb::detail
