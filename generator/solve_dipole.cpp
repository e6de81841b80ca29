#include "generator/lorenz/scalar_modes.hpp"
#include "generator/solve.hpp"
#include "generator/windowed/windowed.hpp"

namespace gsfdb::generator {

ForceSolution solve_dipole(Orbit orbit, double tolerance) {
  require_solvable(orbit);
  require_valid_effort(tolerance, 1);
  SourceQuadrature quadrature(orbit);
  // On a wide orbit the dipole's dissipative part is larger than the whole force's, and beside the
  // separatrix count_for gives too few. The points are cheap here, so no restart is tried.
  constexpr double finer = 1e-3;
  const FieldPoints points(quadrature.trajectory(),
                           FieldPoints::count_for(orbit, finer * tolerance));
  const std::vector<Multipole> dipole = WindowedSolver(quadrature, {.tolerance = tolerance})(
      points, std::array{MultipoleIndex{1, 1}});
  ScalarModes modes(points);
  modes.add(dipole, 1);
  ForceSolution solution;
  solution.harmonics = points.harmonics(sum_of(modes.force()));
  solution.error = dipole[0].error;
  return solution;
}

}  // namespace gsfdb::generator
