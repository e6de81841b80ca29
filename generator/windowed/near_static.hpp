// The even dipole near omega = 0, where doubles lose their digits as 1/omega^2.
#pragma once

#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/synthesis.hpp"

namespace gsfdb::generator {

/// The factor by which the mode l = m = 1 of this frequency amplifies errors.
double dipole_amplification(Orbit orbit, double omega);

/// The mode (1, 1, n) at each field point, to `precision`, computed in quad precision. It holds on
/// a resonance too.
std::vector<ModeState<double, even_fields>> near_static_dipole(Orbit orbit, int n,
                                                               const FieldPoints& points,
                                                               double precision);

}  // namespace gsfdb::generator
