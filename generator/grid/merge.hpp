#pragma once

#include <filesystem>
#include <vector>

#include "store/reader.hpp"

namespace gsfdb::grid {

/// Adds the shards' orbits to `output`, which is created if need be, and returns its census.
/// Nothing is written unless every file is intact and all have the same settings; a mismatch is
/// std::invalid_argument. An orbit that is already there stays as it is.
///
/// A build begun in format 1 may have later shards with the redshift and amplitudes. So if a shard
/// is in format 1, or `output` exists and has neither, they are left out.
store::Census merge(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& shards);

}  // namespace gsfdb::grid
