#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "generator/threads.hpp"

namespace gsfdb::generator {

/// The results of task(0) ... task(count - 1), started from the last. Callers add them up in
/// order, so that the sum does not depend on the number of threads.
template <class Task>
auto parallel_map(int count, int threads, Task task) {
  std::vector<decltype(task(0))> results(count);
  std::vector<std::exception_ptr> failures(count);
  std::atomic<int> left = count;
  run_on_threads(std::min(threads, count), [&] {
    for (int index = --left; index >= 0; index = --left) {
      try {
        results[index] = task(index);
      } catch (...) {
        failures[index] = std::current_exception();
      }
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
  return results;
}

/// Values that several threads need, each made on first use.
template <class Value, class Key = int>
class SharedCache {
 public:
  template <class Make>
  const Value& get(const Key& key, Make make) {
    Entry& entry = find(key);
    // Threads that want other values need not wait for this one.
    const std::scoped_lock lock(entry.mutex);
    if (!entry.value) entry.value.emplace(make());
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<Value> value;
  };

  Entry& find(const Key& key) {
    const std::scoped_lock lock(mutex_);
    return entries_[key];
  }

  std::mutex mutex_;
  std::map<Key, Entry> entries_;
};

}  // namespace gsfdb::generator
