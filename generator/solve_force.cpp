#include <algorithm>
#include <functional>

#include "generator/classic/classic.hpp"
#include "generator/lorenz/redshift.hpp"
#include "generator/solve.hpp"
#include "generator/windowed/windowed.hpp"

namespace gsfdb::generator {
namespace {

ForceSolution solve_directly(Orbit orbit, const ForceSettings& settings) {
  if (settings.method == Method::classic) return solve_classic(orbit, settings);
  SourceQuadrature quadrature(orbit);
  WindowedSolver solver(quadrature, settings);
  return sum_modes(quadrature.trajectory(), settings, std::ref(solver));
}

/// Harmonic n goes as e^n.
void rescale(std::vector<Harmonic>& harmonics, double eccentricity_ratio) {
  double factor = 1;
  for (Harmonic& h : harmonics) {
    h = {h.radial_cons * factor, h.radial_diss * factor, h.torque_cons * factor,
         h.torque_diss * factor};
    factor *= eccentricity_ratio;
  }
}

}  // namespace

ForceSolution solve_force(Orbit orbit, const ForceSettings& settings) {
  require_solvable(orbit);
  require_valid_effort(settings.tolerance, settings.threads);
  // Below this, the parts that go as e would drown in the round-off of the rest, while the terms
  // of relative order e^2 are too small to see.
  const double least_e = 1e-5 * std::min(1.0, gap(orbit));
  if (orbit.e == 0 || orbit.e >= least_e) return solve_directly(orbit, settings);

  ForceSolution solution = solve_directly({orbit.p, least_e}, settings);
  rescale(solution.harmonics, orbit.e / least_e);
  for (auto& mode : solution.modes) rescale(mode, orbit.e / least_e);
  Redshift& redshift = solution.redshift;
  redshift.u0 = geodesic_redshift(Trajectory(Geodesic(orbit.p, orbit.e)));
  redshift.z1 = -redshift.u1 / (redshift.u0 * redshift.u0);
  constexpr double neglected = 1e-9;
  redshift.error += neglected;
  solution.error += neglected;
  if (solution.fluxes) solution.fluxes->error += neglected;
  return solution;
}

}  // namespace gsfdb::generator
