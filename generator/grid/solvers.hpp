// What a grid needs of the solvers. Tests put cheap ones in their place.
#pragma once

#include <functional>

#include "store/contents.hpp"

namespace gsfdb::grid {

/// Each takes an orbit and a tolerance, and is called from many threads at once.
struct Solvers {
  std::function<store::ForceNode(Orbit, double)> force;
  std::function<Fluxes(Orbit, double)> fluxes;
  std::function<store::ForceNode(Orbit, double)> dipole = {};
};

/// The generator's default solvers, on one thread each.
Solvers direct_solvers();

}  // namespace gsfdb::grid
