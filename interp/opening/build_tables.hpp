// Giving each table of a database the recipe that builds it on first use.
#pragma once

#include <filesystem>
#include <memory>

#include "interp/serving/tables.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// `path` is only passed on to `Model::database`. `kernels` is one of `supported_kernels()`.
std::shared_ptr<const Tables> build_tables(store::Contents contents,
                                           std::filesystem::path path = {},
                                           const Kernels& kernels = supported_kernels().front());

}  // namespace gsfdb::detail
