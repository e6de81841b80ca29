// A made-up force in closed form, with the symmetries and the sizes of the real one. Its exact
// value is known between the nodes too.
#pragma once

#include "store/contents.hpp"

namespace gsfdb::testing {

/// Like the solver, it leaves out the harmonics below `cutoff`, relative to their series.
store::ForceNode toy_force(Orbit orbit, double cutoff = 1e-13);

/// The averages of that force.
Fluxes toy_fluxes(Orbit orbit);

store::Contents toy_contents(store::Chart chart, store::GridShape force_shape,
                             store::GridShape flux_shape, double cutoff);

}  // namespace gsfdb::testing
