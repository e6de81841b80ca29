#pragma once

#include <string>

namespace gsfdb {

/// The shortest text that reads back as `value`, for messages. It keeps fmt out of the library
/// that users link.
std::string number_text(double value);

}  // namespace gsfdb
