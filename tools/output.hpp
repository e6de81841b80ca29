// `--format` and `--output`: in which form the results go where.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "tools/destination.hpp"

namespace gsfdb::tools {

enum class Format { table, csv, json, npy };

struct Output {
  Format format = Format::table;
  std::shared_ptr<Destination> destination;
};

/// Without a format, the file's extension gives it. Without a file, or with "-", the results go to
/// standard output. Call it before the work, so that a bad choice costs no time.
Output open_output(std::optional<Format> format, const std::optional<std::string>& file);

}  // namespace gsfdb::tools
