// Turning the nodes of the force and dipole grids into a table, with an estimate of its error.
#pragma once

#include "interp/opening/dipole_nodes.hpp"
#include "interp/serving/flux_table.hpp"
#include "interp/serving/force_table.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// `dipoles` stand in for those of `contents`.
ForceTable build_force(const store::Contents& contents, const DipoleNodes& dipoles,
                       const FluxTable& fluxes, const Kernels& kernels);

}  // namespace gsfdb::detail
