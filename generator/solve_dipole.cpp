#include "generator/lorenz/projection.hpp"
#include "generator/solve.hpp"
#include "generator/windowed/windowed.hpp"

namespace gsfdb::generator {

ForceSolution solve_dipole(Orbit orbit, double tolerance) {
  require_solvable(orbit);
  require_valid_effort(tolerance, 1);
  SourceQuadrature quadrature(orbit);
  const FieldPoints points(quadrature.trajectory(), FieldPoints::count_for(orbit, tolerance));
  const Multipole dipole = windowed_multipole(quadrature, points, 1, 1, {.tolerance = tolerance});

  const ScalarProjection project(1, 1);
  SampledForce force(points.size());
  for (int j = 0; j < points.size(); ++j) {
    const auto conservative = project(points.samples()[j], dipole.conservative[j]);
    const auto dissipative = project(points.samples()[j], dipole.dissipative[j]);
    for (std::size_t k = 0; k < conservative.size(); ++k) {
      force[j][t_cons] += conservative[k].t;
      force[j][t_diss] += dissipative[k].t;
      force[j][r_cons] += conservative[k].r;
      force[j][r_diss] += dissipative[k].r;
    }
  }
  ForceSolution solution;
  solution.harmonics = points.harmonics(force);
  solution.error = dipole.error;
  return solution;
}

}  // namespace gsfdb::generator
