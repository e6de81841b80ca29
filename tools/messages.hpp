// Progress and warnings, on standard error. A failure to write them cannot end the work.
#pragma once

#include <string_view>

namespace gsfdb::tools {

void print_progress(std::string_view line) noexcept;
void print_warning(std::string_view message) noexcept;

/// For when standard error leads into the results, as under nohup. From here on, progress is left
/// out and warnings wait.
void hold_messages() noexcept;
/// Prints the warnings that waited, and returns whether there were any.
bool release_messages() noexcept;

}  // namespace gsfdb::tools
