// The default method: windowed extended homogeneous solutions.
#pragma once

#include <vector>

#include "generator/lorenz/mode_sum.hpp"
#include "generator/numerics/source_quadrature.hpp"

namespace gsfdb::generator {

/// The multipoles (l, 0) to (l, l) at the field points.
std::vector<Multipole> windowed_multipoles(SourceQuadrature& quadrature, const FieldPoints& points,
                                           int l, const ForceSettings& settings);

/// The multipole (l, m) alone.
Multipole windowed_multipole(SourceQuadrature& quadrature, const FieldPoints& points, int l, int m,
                             const ForceSettings& settings);

}  // namespace gsfdb::generator
