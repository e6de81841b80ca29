// What a finished database holds, in memory.
#pragma once

#include <filesystem>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "store/grid.hpp"
#include "store/nodes.hpp"

namespace gsfdb::store {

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
