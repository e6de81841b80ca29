// The even dipole near omega = 0, where doubles lose their digits as 1/omega^2.
#pragma once

#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/synthesis.hpp"

namespace gsfdb::generator {

/// The mode (1, 1, n) at each field point, in as wide a type as keeps the error in r^2 F below
/// `error`. It holds on a resonance too.
std::vector<ModeState<double, even_fields>> near_static_dipole(Orbit orbit, int n,
                                                               const FieldPoints& points,
                                                               double error);

}  // namespace gsfdb::generator
