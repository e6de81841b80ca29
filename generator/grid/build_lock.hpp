#pragma once

#include <filesystem>

namespace gsfdb::grid {

/// Keeps a second build from repeating the first one's work. The system releases it when the
/// process ends, however that happens. Safety does not rest on it, but on SQLite's own locks, so
/// where the file system lacks this kind of lock it does nothing.
class BuildLock {
 public:
  /// Throws std::runtime_error if another build holds the file.
  explicit BuildLock(const std::filesystem::path& database);
  BuildLock(const BuildLock&) = delete;
  BuildLock& operator=(const BuildLock&) = delete;
  /// Not during a transaction: closing the file drops SQLite's locks on it too.
  ~BuildLock();

 private:
  int descriptor_;
};

}  // namespace gsfdb::grid
