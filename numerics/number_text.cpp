#include "numerics/number_text.hpp"

#include <array>
#include <charconv>

namespace gsfdb {

std::string number_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace gsfdb
