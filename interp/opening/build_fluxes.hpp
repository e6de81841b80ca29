// Turning the nodes of the flux grid into a table, with an estimate of its error.
#pragma once

#include "interp/serving/flux_table.hpp"
#include "interp/serving/kernels.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

FluxTable build_fluxes(const store::Contents& contents, const Kernels& kernels);

}  // namespace gsfdb::detail
