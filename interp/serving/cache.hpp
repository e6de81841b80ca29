// What other parts derive from a model on first use, and keep as long as it lives.
#pragma once

#include <atomic>
#include <forward_list>
#include <functional>
#include <memory>
#include <mutex>

namespace gsfdb::detail {

/// Safe under threads. Finding what is already made takes no lock.
class Cache {
 public:
  const void* get(const void* key, const std::function<std::shared_ptr<const void>()>& make) const {
    if (const void* found = find(key)) return found;
    const std::scoped_lock lock(making_);
    if (const void* found = find(key)) return found;
    std::shared_ptr<const void> value = make();
    entries_.push_front({key, std::move(value), newest_});
    newest_ = &entries_.front();
    return entries_.front().value.get();
  }

 private:
  struct Entry {
    const void* key;
    std::shared_ptr<const void> value;
    const Entry* older;
  };

  const void* find(const void* key) const {
    for (const Entry* entry = newest_; entry != nullptr; entry = entry->older) {
      if (entry->key == key) return entry->value.get();
    }
    return nullptr;
  }

  mutable std::recursive_mutex making_;  // One value may be made from another.
  mutable std::forward_list<Entry> entries_;
  mutable std::atomic<const Entry*> newest_ = nullptr;
};

}  // namespace gsfdb::detail
