#pragma once

#include <string>

#include "store/reader.hpp"

namespace gsfdb::grid {

/// This program, now. It holds no host name and no path, as databases are passed around.
store::Provenance this_run(std::string command);

}  // namespace gsfdb::grid
