// The three post-adiabatic terms of the mean rates, at one orbit. The total mass is 1.
// Each gives the change of dp/dt as `p` and that of dln(e)/dt as `e`, both over the adiabatic
// dp/dt, and the relative change of the two frequencies as `phi`.
#pragma once

#include <gsfdb/post_adiabatic.hpp>

#include "inspiral/rates/correction_table.hpp"

namespace gsfdb::detail {

/// Per unit nu. docs/post-adiabatic.md, "The inspiral".
Corrections self_force_terms(const Model& model, Orbit orbit);

/// Per unit nu times `second_order_shift`.
Corrections uncertain_terms(const Model& model, Orbit orbit);

/// Per unit s = chi_2 mu/M. docs/post-adiabatic.md, "Spin".
Corrections spin_terms(const Model& model, Orbit orbit);

/// The shifts of E, of the conserved angular momentum J and of the frequencies, per unit s.
Binding spin_shifts(Orbit orbit);

}  // namespace gsfdb::detail
