#pragma once

#include <filesystem>
#include <vector>

#include "store/reader.hpp"

namespace gsfdb::grid {

/// Adds the shards' orbits to `output`, which is created if need be, and returns its census.
/// Nothing is written unless every file is intact and all have the same settings; a mismatch is
/// std::invalid_argument. An orbit that is already there stays, unless it has a known fault and the
/// shard's has none. Every node keeps its solver's revision.
///
/// A build begun in an older format may have later shards with more quantities. Those that came
/// after the oldest shard's format, or after all that an existing `output` has, are left out.
store::Census merge(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& shards);

}  // namespace gsfdb::grid
