#include "generator/grid/solvers.hpp"

#include <utility>

#include "generator/solve.hpp"
#include "orbit/force_series.hpp"

namespace gsfdb::grid {
namespace {

store::ForceNode solve_force_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_force(orbit, {.tolerance = tolerance});
  if (solution.harmonics.size() > store::max_harmonics) {
    const auto kept = std::span(solution.harmonics).first(store::max_harmonics);
    solution.error += force_error(orbit, kept, solution.harmonics);
    solution.harmonics.resize(store::max_harmonics);
  }
  return {std::move(solution.harmonics), solution.alpha, solution.error};
}

Fluxes solve_flux_node(Orbit orbit, double tolerance) {
  return generator::solve_fluxes(orbit, {.tolerance = tolerance});
}

}  // namespace

Solvers direct_solvers() { return {solve_force_node, solve_flux_node}; }

}  // namespace gsfdb::grid
