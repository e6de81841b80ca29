#pragma once

#include <cstddef>
#include <future>
#include <vector>

namespace gsfdb::detail {

/// Calls `work(k)` for each k < count at once, the first on this thread. It waits for all, and
/// passes on what one of them throws.
template <class Work>
void in_parallel(std::size_t count, const Work& work) {
  std::vector<std::future<void>> others;
  for (std::size_t k = 1; k < count; ++k) others.push_back(std::async(std::launch::async, work, k));
  work(std::size_t{0});
  for (std::future<void>& other : others) other.get();
}

}  // namespace gsfdb::detail
