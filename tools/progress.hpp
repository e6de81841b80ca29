// A build's progress on standard error: a bar on a terminal, plain lines in a log.
#pragma once

#include <string>

#include "generator/grid/build.hpp"

namespace gsfdb::tools {

class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { end_bar(); }

  void update(const grid::Progress& progress);
  void warn(const std::string& message);
  /// Ends the bar's line, so that other text can follow.
  void end_bar();

 private:
  bool on_terminal_;
  std::string bar_;
  int logged_percent_ = -1;
  double logged_seconds_ = 0;
};

}  // namespace gsfdb::tools
