#pragma once

#include <filesystem>
#include <stdexcept>

namespace gsfdb::grid {

struct FileIsBusy : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Keeps a second build from repeating the first one's work. The system releases it when the
/// process ends, however that happens. Safety does not rest on it, but on SQLite's own locks, so
/// where the file system lacks this kind of lock it does nothing.
class BuildLock {
 public:
  /// Throws FileIsBusy if another build holds the file.
  explicit BuildLock(const std::filesystem::path& database);
  BuildLock(const BuildLock&) = delete;
  BuildLock& operator=(const BuildLock&) = delete;
  /// Not during a transaction: closing the file drops SQLite's locks on it too.
  ~BuildLock();

 private:
  int descriptor_;
};

}  // namespace gsfdb::grid
