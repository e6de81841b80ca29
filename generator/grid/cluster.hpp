// A build spread over the ranks of an MPI job.
#pragma once

#include <optional>

#include "generator/grid/build.hpp"

namespace gsfdb::grid {

/// Whether mpirun or srun started this process as one of several. It reads only the launcher's
/// variables, as starting MPI to find out would delay every plain run.
bool launched_by_mpi();

/// Starts and ends MPI, so call it once, on every rank. Rank 0 alone opens the file, calls the
/// observer and returns a report. All ranks solve. Throws if gsfdb was built without MPI.
std::optional<BuildReport> build_with_mpi(const BuildRequest& request, const Solvers& solvers,
                                          const Observer& observer);

}  // namespace gsfdb::grid
