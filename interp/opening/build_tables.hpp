// Turning a database's nodes into splines, with an estimate of their error.
#pragma once

#include <filesystem>
#include <memory>

#include "interp/serving/tables.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// `path` is only passed on to `Model::database`.
std::shared_ptr<const Tables> build_tables(const store::Contents& contents,
                                           std::filesystem::path path = {},
                                           const Kernels& kernels = supported_kernels().front());

}  // namespace gsfdb::detail
