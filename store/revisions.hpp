// Which solver made a node, and what is known to be wrong with the earlier ones.
#pragma once

#include <cmath>

#include <gsfdb/orbit.hpp>

#include "store/settings.hpp"

namespace gsfdb::store {

/// Formats 1 and 2 have no column for the revision. Their nodes count as this one, unless the
/// file's provenance shows otherwise.
inline constexpr int unknown_revision = 0;

/// Today's solvers. Raise it with any change that mends their results, and add the fault below.
inline constexpr int solver_revision = 1;

inline bool has_known_fault(Grid grid, int revision) { return grid == Grid::flux && revision < 1; }

/// For messages, after "nodes".
inline constexpr const char* known_fault =
    "are from a solver whose flux sums could end too early at high e";

/// The error of such a flux node, with room for the faint humps of the spectrum that its sum over n
/// may lack. The law is a fit to such nodes, at tolerances from 2e-13 to 1e-9.
inline double error_with_known_fault(Orbit orbit, double claimed) {
  return claimed + 1.5e-4 * std::sqrt(claimed) * std::pow(orbit.e / (1 - orbit.e) / 9, 3);
}

}  // namespace gsfdb::store
