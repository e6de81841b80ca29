// What mpirun or srun tells a process through its environment.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace gsfdb::grid {

/// Hydra is the launcher of MPICH, Intel MPI and MVAPICH.
enum class LauncherFamily { unknown, open_mpi, hydra };

struct Launcher {
  std::string evidence;        ///< The variable that shows it, such as "PMI_SIZE=4".
  bool surely_several = true;  ///< PMIx does not tell rank 0 whether there are others.
  LauncherFamily family = LauncherFamily::unknown;
};

/// Empty unless this process may be one of several ranks. It reads only variables, as starting MPI
/// to find out would delay every plain run.
inline std::optional<Launcher> find_launcher() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string(value == nullptr ? "" : value);
  };
  if (const std::string size = variable("OMPI_COMM_WORLD_SIZE"); !size.empty()) {
    if (size == "1") return std::nullopt;
    return Launcher{.evidence = "OMPI_COMM_WORLD_SIZE=" + size, .family = LauncherFamily::open_mpi};
  }
  // Hydra, and srun with PMI-2.
  if (const std::string size = variable("PMI_SIZE"); !size.empty()) {
    if (size == "1") return std::nullopt;
    const bool is_hydra = !variable("MPI_LOCALNRANKS").empty();
    return Launcher{.evidence = "PMI_SIZE=" + size,
                    .family = is_hydra ? LauncherFamily::hydra : LauncherFamily::unknown};
  }
  const std::string rank = variable("PMIX_RANK");
  const std::string tasks = variable("SLURM_STEP_NUM_TASKS");
  if (rank.empty() || tasks == "1") return std::nullopt;
  return Launcher{.evidence = "PMIX_RANK=" + rank, .surely_several = rank != "0" || !tasks.empty()};
}

}  // namespace gsfdb::grid
