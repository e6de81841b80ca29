#include "tools/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>

#include "tools/command.hpp"

namespace gsfdb::tools {
namespace {

constexpr int bar_width = 16;
constexpr double seconds_between_lines = 60;
constexpr const char* clear_line = "\r\033[K";

std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

ProgressDisplay::ProgressDisplay() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressDisplay::update(const grid::Progress& progress) {
  const int percent = static_cast<int>(100 * progress.fraction);
  std::string text = fmt::format("{:3}%  {}/{} orbits, {} elapsed", percent, progress.finished,
                                 progress.planned, duration_text(progress.seconds_elapsed));
  if (progress.seconds_left)
    text += fmt::format(", {} left", duration_text(*progress.seconds_left));

  if (on_terminal_) {
    bar_ = fmt::format("[{:<{}}] {}", std::string(percent * bar_width / 100, '#'), bar_width, text);
    std::fprintf(stderr, "%s%s", clear_line, bar_.c_str());
  } else if (percent > logged_percent_ ||
             progress.seconds_elapsed > logged_seconds_ + seconds_between_lines) {
    logged_percent_ = percent;
    logged_seconds_ = progress.seconds_elapsed;
    print_progress(text);
  }
}

void ProgressDisplay::warn(const std::string& message) {
  if (!bar_.empty()) std::fputs(clear_line, stderr);
  print_warning(message);
  std::fputs(bar_.c_str(), stderr);
}

void ProgressDisplay::end_bar() {
  if (!bar_.empty()) print_progress("");
  bar_.clear();
}

}  // namespace gsfdb::tools
