#pragma once

#include <filesystem>
#include <vector>

#include "store/reader.hpp"

namespace gsfdb::grid {

/// Adds the shards' orbits to `output`, which is created if need be, and returns its census.
/// Nothing is written unless every file is intact and all have the same settings; a mismatch is
/// std::invalid_argument. An orbit that is already there stays as it is.
store::Census merge(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& shards);

}  // namespace gsfdb::grid
