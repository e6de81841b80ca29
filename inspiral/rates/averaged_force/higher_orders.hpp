// What the oscillating force adds to the averaged rates, at the next three orders in the mass
// ratio. A near-identity transformation after van de Meent and Warburton (2018), arXiv:1802.05281,
// with the radial phase as the independent variable. docs/averaging.md derives it, in
// "The mean rates". Each order is per unit phase and relative to <A>; its `e` vanishes as e.
#pragma once

#include <gsfdb/model.hpp>

#include "inspiral/rates/correction_table.hpp"

namespace gsfdb::detail {

/// Stands for e = 0, where dchi0/dpsi goes as 1/e. It balances round-off against the terms in e.
inline constexpr double nearly_circular = 1e-7;

/// Per unit mu/M: b = <A dchi0/dpsi + (dA/dp) Y_p + (dA/de) Y_e>, as accurate as the force.
Corrections first_order_corrections(const Model& model, Orbit orbit);

/// Per unit (mu/M)^2, to about a percent.
Corrections second_order_corrections(const Model& model, Orbit orbit);

/// Per unit (mu/M)^3, to about a tenth. Only backward runs from near the separatrix feel it.
Corrections third_order_corrections(const Model& model, Orbit orbit);

}  // namespace gsfdb::detail
