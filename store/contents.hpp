// What a finished database holds, in memory.
#pragma once

#include <filesystem>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "store/grid.hpp"

namespace gsfdb::store {

/// No orbit has more harmonics than this.
inline constexpr int max_harmonics = 256;

/// The dipole's kinks lie in its lowest harmonics, so a dipole node holds only these.
inline constexpr int dipole_harmonics = 17;

/// The uncorrected Lorenz-gauge force on one orbit.
struct ForceNode {
  std::vector<Harmonic> harmonics;
  double alpha = 0;
  double error = 0;  ///< The solver's estimate of its force error.
};

struct Contents {
  Chart chart;
  GridShape force_shape;
  GridShape flux_shape;
  std::vector<ForceNode> forces;        ///< By node index.
  std::vector<Fluxes> fluxes;           ///< By node index.
  int dipole_factor = 1;                ///< See dipole_shape.
  std::vector<ForceNode> dipoles = {};  ///< The part of `forces` due to l = m = 1, by node index.
};

/// Reads and checks a complete database. Throws std::runtime_error with the path and the cause.
Contents read_contents(const std::filesystem::path& path);

}  // namespace gsfdb::store
