// The force between its nodes. The orbits given to it must lie in the domain.
#pragma once

#include <vector>

#include "interp/serving/even_plane.hpp"
#include "interp/serving/kernels.hpp"
#include "interp/splines/spline.hpp"

namespace gsfdb::detail {

/// The lanes of `ForceTable::means`. Each is divided by its factor in scaling.hpp.
namespace lane {
enum : int {
  radial_mean,  // Harmonic 0 of the Lorenz force.
  torque_mean,
  flux_torque,  // Copies from the `FluxTable`, so that a force reads one plane.
  flux_excess,
  force_error,
};
}

/// The hybrid force needs harmonics 1 to 3, so no cell has fewer planes of waves.
inline constexpr int least_pairs = 2;

/// opening/build_force.hpp fills this.
struct ForceTable {
  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind) const;
  double error(Orbit orbit) const { return means.at(orbit)[lane::force_error]; }

  const Kernels* kernels;
  /// What does not depend on chi. The fluxes need the accuracy of a quintic.
  EvenPlane means;
  /// Harmonics 1 and 2, 3 and 4, ... They are most of the work, of which a quartic saves 30%.
  SplineStack waves;
};

}  // namespace gsfdb::detail
