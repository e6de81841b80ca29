// From the constants of a geodesic back to p and e. G = c = M = 1. No database is needed.
// Where the constants cannot tell an orbit from one whose p, e or gap has only four decimals, they
// give that one. So an orbit on an edge of a domain comes back on it, even from 12 digits.
#pragma once

#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb {

/// The orbit with this E and L per unit mass. Throws std::domain_error unless one is bound and
/// stable.
Orbit orbit_with_constants(double energy, double angular_momentum);

/// The orbits with these frequencies, in units of 1/M, by rising e. Near the separatrix there can
/// be two (Barack and Sago 2011, arXiv:1101.3331). Throws std::domain_error if there is none.
std::vector<Orbit> orbits_with_frequencies(double omega_r, double omega_phi);

}  // namespace gsfdb
