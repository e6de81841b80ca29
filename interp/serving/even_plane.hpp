// Eight quantities that are even in e, served so that they stay so.
#pragma once

#include <gsfdb/orbit.hpp>

#include "interp/serving/locator.hpp"
#include "interp/serving/strip.hpp"
#include "interp/splines/spline.hpp"

namespace gsfdb::detail {

/// A spline over the chart has a term in e of the size of its error, which would swamp the slope in
/// e^2 as e -> 0. So nearly circular orbits get a second spline, in p and e^2, which fades into the
/// first. opening/build_even_plane.hpp makes one.
struct EvenPlane {
  /// For an orbit in the domain.
  Lanes at(Orbit orbit) const { return kernel(*this, orbit); }

  Locator locate;
  Lanes (*kernel)(const EvenPlane& plane, Orbit orbit);
  SplinePlane over_chart;
  Strip strip = {};
  SplinePlane over_strip = {};
};

}  // namespace gsfdb::detail
