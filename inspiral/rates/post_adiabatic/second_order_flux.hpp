// The second-order fluxes of the two actions. docs/post-adiabatic.md, "The second-order fluxes".
#pragma once

#include <gsfdb/post_adiabatic.hpp>

namespace gsfdb::detail {

/// A relative change, per unit nu, in the fluxes of the radial action and of L.
struct FluxTerms {
  double radial = 0;
  double angular = 0;
};

/// g_r and g_phi, on the orbit with these shifts.
FluxTerms second_order_fluxes(Orbit orbit, const Binding& shifts);

/// What one unit of `second_order_shift` adds to them.
FluxTerms uncertain_term(Orbit orbit);

}  // namespace gsfdb::detail
