// Which orbits a build solves, and in what order.
#pragma once

#include <vector>

#include "store/settings.hpp"

namespace gsfdb::grid {

/// Rounds to the number that a user would type: 1e-6 * 1e-4 is not 1e-10.
double as_typed(double tolerance);

/// Fluxes are cheap, and an inspiral's phase needs them far more accurately than the force.
store::GridShape default_flux_shape(store::GridShape force_shape);
double default_flux_tolerance(double force_tolerance);

store::GridShape default_amplitude_shape(store::GridShape force_shape);
double default_amplitude_tolerance(double force_tolerance);

store::GridShape default_spin_flux_shape(store::GridShape force_shape);
double default_spin_flux_tolerance(double force_tolerance);

/// Part `index`, from 0, of `count` parts of about equal cost.
struct Shard {
  int index = 0;
  int count = 1;
};

inline constexpr int max_shards = 100'000;

/// Throws std::domain_error unless the format can hold the grids, the solvers accept their nodes,
/// and the shard and the number of threads are in range.
void require_buildable(const store::Settings& settings, Shard shard, int threads);

/// It uses only integers, so that all machines and versions agree.
int shard_of(const store::Settings& settings, store::NodeId node, int shard_count);

/// The shard's share of `missing`, the most costly first, so that no thread ends up alone with a
/// long orbit.
std::vector<store::NodeId> plan(const store::Settings& settings,
                                const std::vector<store::NodeId>& missing, Shard shard);

}  // namespace gsfdb::grid
