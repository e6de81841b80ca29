// Turning the nodes of the amplitude grid into a table, with an estimate of its error.
#pragma once

#include <vector>

#include "interp/serving/amplitude_table.hpp"
#include "interp/splines/transform.hpp"

namespace gsfdb::detail {

/// All the `nodes` have the same l and m.
AmplitudeTable build_amplitudes(const store::Chart& chart, store::GridShape shape,
                                std::vector<Multipoles> nodes, Transform transform);

}  // namespace gsfdb::detail
