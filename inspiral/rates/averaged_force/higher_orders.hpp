// What the oscillating force adds to the averaged rates, at the next three orders in the mass
// ratio. A near-identity transformation after van de Meent and Warburton (2018), arXiv:1802.05281,
// with the radial phase as the independent variable. docs/inspirals.md derives it.
#pragma once

#include <gsfdb/model.hpp>

namespace gsfdb::detail {

/// One order of the mean rates per unit phase, relative to the adiabatic rates <A>.
struct Corrections {
  double p = 0;    ///< Over <A_p>.
  double e = 0;    ///< Over <A_p> too. It vanishes as e.
  double t = 0;    ///< Over <A_t>.
  double phi = 0;  ///< Over <A_phi>.

  void add(double weight, const Corrections& term) {
    *this = {p + weight * term.p, e + weight * term.e, t + weight * term.t,
             phi + weight * term.phi};
  }
  /// The sum of squares, with e counted as it enters the gap.
  double squared_size() const { return p * p + 4 * e * e + t * t + phi * phi; }
};

/// Stands for e = 0, where dchi0/dpsi goes as 1/e. It balances round-off against the terms in e.
inline constexpr double nearly_circular = 1e-7;

/// Per unit mu/M: b = <A dchi0/dpsi + (dA/dp) Y_p + (dA/de) Y_e>, as accurate as the force.
Corrections first_order_corrections(const Model& model, Orbit orbit);

/// Per unit (mu/M)^2, to about a percent.
Corrections second_order_corrections(const Model& model, Orbit orbit);

/// Per unit (mu/M)^3, to about a tenth. Only backward runs from near the separatrix feel it.
Corrections third_order_corrections(const Model& model, Orbit orbit);

}  // namespace gsfdb::detail
