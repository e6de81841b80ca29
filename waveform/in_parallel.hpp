#pragma once

#include <cstddef>
#include <future>
#include <system_error>
#include <vector>

namespace gsfdb::detail {

/// Calls `work(k)` for each k < count at once: the first on this thread, and so too any for which
/// the system has no thread. It waits for all, and passes on what one of them throws.
template <class Work>
void in_parallel(std::size_t count, const Work& work) {
  std::vector<std::future<void>> others;
  std::size_t next = 1;
  try {
    for (; next < count; ++next) others.push_back(std::async(std::launch::async, work, next));
  } catch (const std::system_error&) {
    for (; next < count; ++next) work(next);
  }
  work(std::size_t{0});
  for (std::future<void>& other : others) other.get();
}

}  // namespace gsfdb::detail
