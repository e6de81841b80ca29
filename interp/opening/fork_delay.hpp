// Keeps a fork away from SQLite, whose own locks would stay taken for ever in the child.
#pragma once

namespace gsfdb::detail {

/// While one of these lives, a fork by another thread waits. Many may live at once.
class ForkDelay {
 public:
  ForkDelay();
  ForkDelay(const ForkDelay&) = delete;
  ForkDelay& operator=(const ForkDelay&) = delete;
  ~ForkDelay();
};

}  // namespace gsfdb::detail
