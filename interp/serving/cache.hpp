// What other parts derive from a model on first use, and keep as long as it lives.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <utility>

#include "numerics/lazy.hpp"

namespace gsfdb::detail {

/// A `Lazy` value for each key. It takes no lock, so it too is safe across a fork.
class Cache {
 public:
  Cache() = default;
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  ~Cache() {
    for (const Entry* entry = newest_; entry != nullptr;) delete std::exchange(entry, entry->older);
  }

  const void* get(const void* key, const std::function<std::shared_ptr<const void>()>& make) const {
    return entry_of(key).value.get(make).get();
  }

 private:
  struct Entry {
    const void* key;
    const Entry* older;
    Lazy<std::shared_ptr<const void>> value = {};
  };

  const Entry& entry_of(const void* key) const {
    for (const Entry* newest = newest_;;) {
      for (const Entry* entry = newest; entry != nullptr; entry = entry->older) {
        if (entry->key == key) return *entry;
      }
      const Entry* const added = new Entry{key, newest};
      if (newest_.compare_exchange_strong(newest, added)) return *added;
      delete added;
    }
  }

  mutable std::atomic<const Entry*> newest_ = nullptr;
};

}  // namespace gsfdb::detail
