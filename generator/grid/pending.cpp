// Lets the command link until the solvers are in gsfdb_solver, whose definitions come first.
#include <stdexcept>

#include "generator/solve.hpp"

namespace gsfdb::generator {

[[gnu::weak]] ForceSolution solve_force(Orbit, const ForceSettings&) {
  throw std::runtime_error("this gsfdb has no force solver");
}

[[gnu::weak]] Fluxes solve_fluxes(Orbit, const FluxSettings&) {
  throw std::runtime_error("this gsfdb has no flux solver");
}

}  // namespace gsfdb::generator
