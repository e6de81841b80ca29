#include "generator/lorenz/scalar_modes.hpp"
#include "generator/solve.hpp"
#include "generator/windowed/windowed.hpp"

namespace gsfdb::generator {

ForceSolution solve_dipole(Orbit orbit, double tolerance) {
  require_solvable(orbit);
  require_valid_effort(tolerance, 1);
  SourceQuadrature quadrature(orbit);
  const FieldPoints points(quadrature.trajectory(), FieldPoints::count_for(orbit, tolerance));
  const Multipole dipole = windowed_multipole(quadrature, points, 1, 1, {.tolerance = tolerance});

  ScalarModes modes(points);
  modes.add(1, 1, {&dipole, 1}, 1);
  ForceSolution solution;
  solution.harmonics = points.harmonics(sum_of(modes.force()));
  solution.error = dipole.error;
  return solution;
}

}  // namespace gsfdb::generator
