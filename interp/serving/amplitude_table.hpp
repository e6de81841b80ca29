// The waveform amplitudes between their nodes. A waveform needs them on few orbits, so the global
// polynomial through the nodes is summed as it is, with no spline.
#pragma once

#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/model.hpp>

#include "interp/serving/locator.hpp"
#include "interp/splines/spline.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// opening/build_amplitudes.hpp fills this.
struct AmplitudeTable {
  /// The series up to `l_max`, at an orbit in the domain.
  Multipoles at(Orbit orbit, int l_max) const;
  double error(Orbit orbit) const;

  Locator locate;
  store::GridShape shape;
  /// By node index, with each coefficient divided by its `amplitude_scale`.
  std::vector<Multipoles> nodes;
  /// Zeros, over every k that some node has.
  Multipoles blank;
  /// Lane 0 is the estimated amplitude error.
  SplinePlane errors;
};

/// It is read from the file on first use. Throws as `Model::require_amplitudes` does.
const AmplitudeTable& amplitude_table(const Model& model);

}  // namespace gsfdb::detail
