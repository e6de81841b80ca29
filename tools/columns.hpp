// What the rows of a result are made of.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

namespace gsfdb::tools {

struct Column {
  std::string name;
  std::string unit = {};  ///< Shown under the name in a table.
  /// A table shows this many significant digits with an exponent; with 0, up to 12 in the
  /// shortest form. The other formats always read back exactly.
  int digits = 0;
};

/// NaN stands for no value: it is a dash in a table and null in JSON.
using Cell = std::variant<double, std::int64_t, std::string_view>;

}  // namespace gsfdb::tools
