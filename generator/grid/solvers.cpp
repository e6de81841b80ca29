#include "generator/grid/solvers.hpp"

#include <stdexcept>
#include <utility>

#include "generator/solve.hpp"

namespace gsfdb::grid {
namespace {

store::Node solve_force_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_force(orbit, {.tolerance = tolerance});
  return store::ForceNode{std::move(solution.harmonics), solution.alpha, solution.error};
}

store::Node solve_dipole_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_dipole(orbit, tolerance);
  solution.harmonics.resize(store::dipole_harmonics);
  return store::ForceNode{std::move(solution.harmonics), 0, solution.error};
}

store::Node solve_flux_node(Orbit orbit, double tolerance) {
  return generator::solve_fluxes(orbit, {.tolerance = tolerance});
}

struct Method {
  store::Node (*solve)(Orbit, double tolerance);
  double (*cost)(Orbit, double tolerance);
};

Method method_for(store::Grid grid) {
  switch (grid) {
    case store::Grid::force:
      return {solve_force_node, generator::force_cost};
    case store::Grid::flux:
      return {solve_flux_node, generator::flux_cost};
    case store::Grid::dipole:
      return {solve_dipole_node, generator::dipole_cost};
  }
  throw std::logic_error(std::string("no solver computes the quantity ") + name_of(grid));
}

}  // namespace

Solvers direct_solvers() {
  Solvers solvers;
  for (const store::Quantity& quantity : store::quantities) {
    solvers[quantity.grid] = method_for(quantity.grid).solve;
  }
  return solvers;
}

double cost_of(const store::Settings& settings, store::NodeId node) {
  return method_for(node.grid).cost(settings.orbit(node), settings.tolerance(node.grid));
}

}  // namespace gsfdb::grid
