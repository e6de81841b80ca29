// Alpha and the redshift between their nodes. The orbits given to it must lie in the domain.
#pragma once

#include <gsfdb/invariants.hpp>

#include "interp/serving/even_plane.hpp"

namespace gsfdb::detail {

/// The lanes of `TimeMeanTable::plane`. The first two are divided by `time_mean_scale`.
namespace time_lane {
enum : int { alpha, z1, redshift_error };
}

/// opening/build_time_means.hpp fills this.
struct TimeMeanTable {
  double alpha(Orbit orbit) const;
  /// Only z1 is interpolated; the geodesic gives the rest.
  RedshiftDerivatives redshift(Orbit orbit) const;

  EvenPlane plane;
};

}  // namespace gsfdb::detail
