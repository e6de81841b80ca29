// A geodesic's clocks, with their slopes. The plain frequencies are declared in geodesic.hpp.
#pragma once

#include <gsfdb/orbit.hpp>

#include "numerics/jet.hpp"

namespace gsfdb {

/// A value with its derivatives in p and in e^2.
using OrbitJet = Jet<double, 1, 2>;

struct GeodesicClocks {
  OrbitJet omega_r;
  OrbitJet u0;  ///< The radial period in t over that in proper time.
  OrbitJet omega_phi;
};

/// Throws std::domain_error unless the orbit is bound and stable.
GeodesicClocks geodesic_clocks(Orbit orbit);

}  // namespace gsfdb
