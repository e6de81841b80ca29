// The Fourier series of the force on one orbit, as the kernels lay them out.
#pragma once

#include <array>

#include <gsfdb/orbit.hpp>

#include "orbit/force_basis.hpp"
#include "store/nodes.hpp"

namespace gsfdb::detail {

/// Where the four series of harmonic n >= 1 lie, in a run of planes of `ForceTable::waves`.
enum Series : int { radial_cons, radial_diss, torque_cons, torque_diss };
constexpr int wave_index(int n, Series series) { return 4 * (n - 1) + series; }

/// What an `OrbitForce` stores. That aligns it for speed, but it must not rely on the alignment:
/// GCC 12 misaligns a result that is discarded.
struct OrbitSeries {
  ForceFrame<double> force_frame() const {
    return {frame[0], frame[1], frame[2], frame[3], frame[4], frame[5], frame[6], frame[7]};
  }

  /// Harmonics 1, 2, ..., by `wave_index`. After `pairs` come a pair of zeros, then unset values.
  std::array<double, 4 * (store::max_harmonics + 2)> waves;
  std::array<double, 4> mean;   ///< Harmonic 0.
  std::array<double, 8> frame;  ///< The `ForceFrame` of the geodesic.
  double error;
  int pairs;
  Force (*force_at)(const OrbitSeries& series, double chi);
};

}  // namespace gsfdb::detail
