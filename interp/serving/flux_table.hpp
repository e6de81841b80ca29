// The fluxes between their nodes. The orbits given to it must lie in the domain.
#pragma once

#include <vector>

#include "interp/serving/even_plane.hpp"
#include "interp/serving/scaling.hpp"
#include "orbit/secular.hpp"

namespace gsfdb::detail {

/// The lanes of `FluxTable::plane`. Each is divided by its factor in scaling.hpp.
namespace flux_lane {
enum : int {
  torque,  // The `SecularChange` that the fluxes give.
  excess,
  energy_horizon,  // Shares of the total.
  angular_momentum_horizon,
  error,
};
}

inline SecularChange<double> rescaled_change(const Scales<double>& scales, const Lanes& lanes) {
  return {lanes[flux_lane::torque] * scales.torque_diss, lanes[flux_lane::excess] * scales.excess};
}

/// opening/build_fluxes.hpp fills this.
struct FluxTable {
  SecularChange<double> secular_change(Orbit orbit) const {
    return rescaled_change({orbit.p, orbit.e}, plane.at(orbit));
  }
  Fluxes fluxes(Orbit orbit) const;

  EvenPlane plane;
  /// By node, the estimated errors of the fluxes and of `SecularChange::excess`. The hybrid force
  /// inherits them.
  std::vector<double> node_errors = {}, excess_errors = {};
};

}  // namespace gsfdb::detail
