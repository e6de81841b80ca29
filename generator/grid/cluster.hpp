// A build spread over the ranks of an MPI job.
#pragma once

#include <optional>

#include "generator/grid/build.hpp"
#include "generator/grid/launcher.hpp"

namespace gsfdb::grid {

/// Starts and ends MPI, so call it once, on every rank. The ranks that name one file share its
/// orbits, and must agree in their settings and shard. The first of them alone opens the file,
/// calls the observer and returns a report. No orbit is solved unless every file can be opened.
///
/// If gsfdb was built without MPI, or with another than the launcher's, each rank builds its shard
/// alone. With no shard, that throws.
std::optional<BuildReport> build_with_mpi(const Launcher& launcher, const BuildRequest& request,
                                          const Solvers& solvers, const Observer& observer);

}  // namespace gsfdb::grid
