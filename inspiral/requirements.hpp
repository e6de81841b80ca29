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

inline void require_point(const Model& model, const InspiralPoint& point) {
  model.force({point.p, point.e}, point.chi);  // Its errors name the edge.
  if (std::isfinite(point.phi)) return;
  throw std::domain_error("phi = " + number_text(point.phi) +
                          " is not a phase: it must be finite, in radians");
}

}  // namespace gsfdb::detail
