// The slopes of the fluxes in the small body's spin, between their nodes.
#pragma once

#include "interp/serving/even_plane.hpp"

namespace gsfdb::detail {

/// The lanes of `SpinFluxTable::plane`. Each is a slope over its own flux, times sqrt(p). Those
/// ratios are of order one everywhere, and much smoother than the fluxes.
namespace spin_lane {
enum : int { angular_momentum, excess, energy_horizon, angular_momentum_horizon, error };
}

/// opening/build_spin_fluxes.hpp fills this.
struct SpinFluxTable {
  /// For an orbit in the domain, and the fluxes that are served on it.
  Fluxes slopes(Orbit orbit, const Fluxes& fluxes) const;

  EvenPlane plane;
};

}  // namespace gsfdb::detail
