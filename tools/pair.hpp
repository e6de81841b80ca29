// Options whose value is two numbers, such as 8x6 or 0/3.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "tools/numbers.hpp"

namespace gsfdb::tools {

/// `example` has the wanted form, and is shown if `text` does not.
template <class Number>
std::pair<Number, Number> parse_pair(const std::string& option, const std::string& text,
                                     char separator, const std::string& example) {
  std::pair<Number, Number> pair;
  const char* end = text.data() + text.size();
  auto result = scan_number(text.data(), end, pair.first);
  if (result.ec == std::errc() && result.ptr != end && *result.ptr == separator) {
    result = scan_number(result.ptr + 1, end, pair.second);
    if (result.ec == std::errc() && result.ptr == end) return pair;
  }
  const bool too_large = result.ec == std::errc::result_out_of_range;
  throw std::invalid_argument("--" + option + ": '" + text + "' is " +
                              (too_large ? "out of range" : "not of the form " + example) +
                              "; see --help");
}

}  // namespace gsfdb::tools
