// Numbers from text, whatever the locale and the standard library.
#pragma once

#include <charconv>

namespace gsfdb::tools {

/// Does what std::from_chars does, more slowly. libc++ has that for doubles only from version 20.
std::from_chars_result scan_with_strtod(const char* first, const char* last, double& value);

inline std::from_chars_result scan_number(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return scan_with_strtod(first, last, value);
#endif
}

inline std::from_chars_result scan_number(const char* first, const char* last, int& value) {
  return std::from_chars(first, last, value);
}

}  // namespace gsfdb::tools
