// How each stored quantity is computed.
#pragma once

#include <functional>

#include "store/quantities.hpp"

namespace gsfdb::grid {

/// Each takes an orbit and a tolerance, and is called from many threads at once. Tests put cheap
/// ones in the place of the real ones.
using Solvers = store::PerGrid<std::function<store::Node(Orbit, double)>>;

/// The amplitudes are stored in single precision, so no lower tolerance can be met.
inline constexpr double min_amplitude_tolerance = 1e-7;

/// Throws std::domain_error for a tolerance below that.
void require_storable_amplitudes(double tolerance);

/// The generator's default solvers, on one thread each.
Solvers direct_solvers(int amplitude_l_max);

/// The direct solver's rough cost, in a unit near a second.
double cost_of(const store::Settings& settings, store::NodeId node);

}  // namespace gsfdb::grid
