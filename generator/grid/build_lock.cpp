#include "generator/grid/build_lock.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

namespace gsfdb::grid {
namespace {

/// Takes the lock, unless another has it.
bool held_by_another([[maybe_unused]] int descriptor) {
#ifdef F_OFD_SETLK
  // SQLite locks bytes from 2^30 on, and after each commit drops all the classic locks of the
  // process. So this is a lock of the open file description, on the first byte.
  struct flock range = {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_len = 1;
  return fcntl(descriptor, F_OFD_SETLK, &range) != 0 && (errno == EAGAIN || errno == EACCES);
#else
  return false;
#endif
}

}  // namespace

BuildLock::BuildLock(const std::filesystem::path& database)
    : descriptor_(open(database.c_str(), O_RDWR | O_CLOEXEC)) {
  // A build that was just killed may take a moment to let go.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  while (descriptor_ >= 0 && held_by_another(descriptor_)) {
    if (std::chrono::steady_clock::now() > deadline) {
      close(descriptor_);
      throw FileIsBusy(database.string() +
                       ": another build is writing to it; to share the work, use mpirun, "
                       "or --shard with a file for each");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

BuildLock::~BuildLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace gsfdb::grid
