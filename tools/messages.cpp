#include "tools/messages.hpp"

#include <cstdio>
#include <mutex>
#include <string>

namespace gsfdb::tools {
namespace {

/// A process has one standard error, and so one of these.
struct Messages {
  std::mutex mutex;
  bool are_held = false;
  std::string warnings;
};

Messages& messages() {
  static Messages instance;
  return instance;
}

}  // namespace

void print_progress(std::string_view line) noexcept {
  const std::scoped_lock lock(messages().mutex);
  if (messages().are_held) return;
  std::fprintf(stderr, "%.*s\n", static_cast<int>(line.size()), line.data());
}

void print_warning(std::string_view message) noexcept {
  const std::string line = "gsfdb: warning: " + std::string(message) + '\n';
  const std::scoped_lock lock(messages().mutex);
  if (messages().are_held) {
    messages().warnings += line;
  } else {
    std::fputs(line.c_str(), stderr);
  }
}

void hold_messages() noexcept {
  const std::scoped_lock lock(messages().mutex);
  messages().are_held = true;
}

bool release_messages() noexcept {
  const std::scoped_lock lock(messages().mutex);
  std::string warnings;
  warnings.swap(messages().warnings);
  messages().are_held = false;
  std::fputs(warnings.c_str(), stderr);
  return !warnings.empty();
}

}  // namespace gsfdb::tools
