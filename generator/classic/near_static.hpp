// Modes of low frequency, whose Wronskian matrices are too ill-conditioned for doubles.
// Osburn et al. (2014), arXiv:1409.4419, Sec. IV B.
#pragma once

#include "generator/classic/extended.hpp"
#include "generator/lorenz/field_points.hpp"

namespace gsfdb::generator::classic {

/// Below this |M omega|, modes are computed in quad precision.
inline constexpr double near_static_frequency = 1e-4;
/// Below this, quad precision runs short too.
inline constexpr double lowest_frequency = 1e-9;

/// The mode by its source integral over `nodes` nodes, all in quad precision.
template <int K>
ExtendedMode<K> near_static_mode(Orbit orbit, ModeIndex mode, int nodes, const FieldPoints& points,
                                 double precision);

/// The inverse of the matrix in Eq. (4.6): entry i is the mode whose state i jumps by one at
/// the field point `point`, while the others are continuous there.
template <int K>
std::vector<ExtendedMode<K>> unit_jump_modes(int l, double omega, const FieldPoints& points,
                                             int point, double precision);

}  // namespace gsfdb::generator::classic
