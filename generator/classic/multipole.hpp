// One (l, m) of the classic method: its sum over n, on both sides of the particle.
#pragma once

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/multipole.hpp"
#include "generator/numerics/source_quadrature.hpp"
#include "generator/solve.hpp"

namespace gsfdb::generator::classic {

struct TwoSidedMultipole {
  Multipole mean;
  Multipole difference;  ///< The outer field less the inner.
};

TwoSidedMultipole solve_multipole(SourceQuadrature& quadrature, const FieldPoints& points, int l,
                                  int m, const ForceSettings& settings);

}  // namespace gsfdb::generator::classic
