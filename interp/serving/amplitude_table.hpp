// The waveform amplitudes between their nodes. A waveform needs them on few orbits, so the global
// polynomial through the nodes is summed as it is, with no spline.
#pragma once

#include <vector>

#include <gsfdb/invariants.hpp>

#include "interp/serving/locator.hpp"
#include "interp/splines/spline.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// opening/build_amplitudes.hpp fills this.
struct AmplitudeTable {
  /// The series up to `l_max`, at an orbit in the domain. It leaves the `error` at zero.
  Multipoles at(Orbit orbit, const ChartPoint& point, int l_max) const;

  store::GridShape shape;
  /// By node index, with each coefficient divided by its `amplitude_scale`.
  std::vector<Multipoles> nodes;
  /// Zeros, over every k that some node has.
  Multipoles blank;
  /// Lane 0 is the estimated amplitude error.
  SplinePlane errors;
};

}  // namespace gsfdb::detail
