#include "generator/grid/solvers.hpp"

#include <fmt/format.h>

#include <functional>
#include <span>
#include <stdexcept>
#include <utility>

#include "generator/amplitudes.hpp"
#include "generator/solve.hpp"
#include "orbit/force_series.hpp"
#include "orbit/multipole_series.hpp"

namespace gsfdb::grid {
namespace {

store::Node solve_force_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_force(orbit, {.tolerance = tolerance});
  return store::ForceNode{std::move(solution.harmonics), solution.alpha, solution.error,
                          solution.redshift.u1, solution.redshift.error};
}

store::Node solve_dipole_node(Orbit orbit, double tolerance) {
  generator::ForceSolution solution = generator::solve_dipole(orbit, tolerance);
  std::vector<Harmonic> all = std::move(solution.harmonics);
  all.resize(store::dipole_harmonics);
  // The dipole is about as large as the whole force. What is dropped acts as noise between nodes.
  const double negligible = 0.1 * tolerance;
  std::vector<Harmonic> kept = all;
  while (kept.size() > 4 &&
         force_error(orbit, std::span(kept).first(kept.size() - 1), all) < negligible) {
    kept.pop_back();
  }
  if (kept.size() < all.size()) kept.emplace_back();  // See known_harmonics.
  return store::ForceNode{std::move(kept), 0, solution.error};
}

store::Node solve_flux_node(Orbit orbit, double tolerance) {
  return generator::solve_fluxes(orbit, {.tolerance = tolerance});
}

store::Node solve_spin_flux_node(Orbit orbit, double tolerance) {
  return generator::solve_spin_fluxes(orbit, {.tolerance = tolerance});
}

double spin_flux_cost(Orbit orbit, double tolerance) {
  return 4 * generator::flux_cost(orbit, tolerance);
}

store::Node solve_amplitude_node(int l_max, Orbit orbit, double tolerance) {
  // The series are cut a little early, to leave room for the solver's own error.
  const double cut = 0.9 * (tolerance - store::packing_error);
  const Amplitudes amplitudes =
      generator::solve_amplitudes(orbit, {.l_max = l_max, .tolerance = cut / 10});
  Multipoles multipoles = to_multipoles(orbit, amplitudes, l_max, cut);
  multipoles.error += store::packing_error;
  return multipoles;
}

/// The same master equations as for the fluxes, to a lower l.
double amplitude_cost(Orbit orbit, double /*tolerance*/) {
  return generator::flux_cost(orbit, 1e-8);
}

struct Method {
  std::function<store::Node(Orbit, double tolerance)> solve;
  double (*cost)(Orbit, double tolerance);
};

Method method_for(store::Grid grid, int amplitude_l_max) {
  switch (grid) {
    case store::Grid::force:
      return {solve_force_node, generator::force_cost};
    case store::Grid::flux:
      return {solve_flux_node, generator::flux_cost};
    case store::Grid::dipole:
      return {solve_dipole_node, generator::dipole_cost};
    case store::Grid::amplitude:
      return {std::bind_front(solve_amplitude_node, amplitude_l_max), amplitude_cost};
    case store::Grid::spin_flux:
      return {solve_spin_flux_node, spin_flux_cost};
  }
  throw std::logic_error(std::string("no solver computes the quantity ") + name_of(grid));
}

}  // namespace

void require_storable_amplitudes(double tolerance) {
  if (tolerance >= min_amplitude_tolerance) return;
  throw std::domain_error(fmt::format(
      "the amplitude tolerance {} is below {}, which is the limit of their single precision",
      tolerance, min_amplitude_tolerance));
}

Solvers direct_solvers(int amplitude_l_max) {
  Solvers solvers;
  for (const store::Quantity& quantity : store::quantities) {
    solvers[quantity.grid] = method_for(quantity.grid, amplitude_l_max).solve;
  }
  return solvers;
}

double cost_of(const store::Settings& settings, store::NodeId node) {
  return method_for(node.grid, settings.amplitude_l_max)
      .cost(settings.orbit(node), settings.tolerance(node.grid));
}

}  // namespace gsfdb::grid
