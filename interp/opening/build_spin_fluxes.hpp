#pragma once

#include "interp/serving/flux_table.hpp"
#include "interp/serving/kernels.hpp"
#include "interp/serving/spin_flux_table.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// `contents` must hold spin fluxes, and `fluxes` be its table.
SpinFluxTable build_spin_fluxes(const store::Contents& contents, const FluxTable& fluxes,
                                const Kernels& kernels);

}  // namespace gsfdb::detail
