// The static monopole and odd dipole, whose boundary conditions are a choice of closed forms.
// Osburn et al. (2014), arXiv:1409.4419, Sec. IV D. M = mu = 1.
#pragma once

#include <span>
#include <vector>

#include "generator/lorenz/equations.hpp"

namespace gsfdb::generator {

template <int K>
struct StaticField {
  /// The fields and their r derivatives at each radius: the mean of the inner and outer solution.
  std::vector<Vector<double, 2 * K>> states;
  /// The monopole leaves p_tt = -2 alpha at infinity.
  double alpha = 0;
};

/// `jumps` holds the outer solution less the inner at each of `radii`, which any full basis gives.
/// Single source points are not conserved, so only this sum over the orbit obeys the gauge
/// conditions and can be split over the closed forms.
/// Eqs. (4.22) and (4.23) for the monopole, and Eq. (4.21) for the odd dipole.
StaticField<even_fields> split_static_jump(std::span<const double> radii,
                                           std::span<const Vector<double, 2 * even_fields>> jumps);
StaticField<odd_fields> split_static_jump(std::span<const double> radii,
                                          std::span<const Vector<double, 2 * odd_fields>> jumps);

}  // namespace gsfdb::generator
