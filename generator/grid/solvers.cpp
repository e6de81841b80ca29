#include "generator/grid/solvers.hpp"

#include <utility>

#include "generator/solve.hpp"

namespace gsfdb::grid {
namespace {

store::ForceNode solve_force_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_force(orbit, {.tolerance = tolerance});
  return {std::move(solution.harmonics), solution.alpha, solution.error};
}

store::ForceNode solve_dipole_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_dipole(orbit, tolerance);
  solution.harmonics.resize(store::dipole_harmonics);
  return {std::move(solution.harmonics), 0, solution.error};
}

Fluxes solve_flux_node(Orbit orbit, double tolerance) {
  return generator::solve_fluxes(orbit, {.tolerance = tolerance});
}

}  // namespace

Solvers direct_solvers() { return {solve_force_node, solve_flux_node, solve_dipole_node}; }

}  // namespace gsfdb::grid
