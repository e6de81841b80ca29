// The published method: plain extended homogeneous solutions on both sides of the particle.
// Osburn et al. (2014), arXiv:1409.4419, Sec. IV.
#pragma once

#include "generator/solve.hpp"

namespace gsfdb::generator {

/// Throws std::domain_error for an orbit so near a resonance that quad precision runs short.
ForceSolution solve_classic(Orbit orbit, const ForceSettings& settings);

}  // namespace gsfdb::generator
