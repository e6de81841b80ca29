// A value that is made on first use, safely under threads and across a fork.
#pragma once

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace gsfdb {

/// One thread makes the value while the others wait, and finding it later costs one load.
///
/// A mutex, std::call_once or a function's static variable would stay locked for ever in a child
/// that is forked meanwhile. Here the claim names its process, so a child makes its own value.
/// For the same reason, a `Lazy` that is static belongs in a class or a namespace, not a function.
template <class Value>
class Lazy {
 public:
  constexpr Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  /// If `make()` throws, the next call tries again. It may use other lazy values, but not this one.
  template <class Make>
  const Value& get(const Make& make) const {
    const Value* const value = find();
    return value != nullptr ? *value : make_or_wait(make);
  }

  /// Null until it is made.
  const Value* find() const { return value_.load(std::memory_order_acquire); }

 private:
  template <class Make>
  [[gnu::noinline]] const Value& make_or_wait(const Make& make) const {
    while (value_ == nullptr) {
      if (const pid_t process = getpid(); maker_.exchange(process) == process) {
        std::this_thread::sleep_for(std::chrono::microseconds(500));
        continue;
      }
      try {
        value_ = new Value(make());
      } catch (...) {
        maker_ = 0;
        throw;
      }
    }
    return *value_;
  }

  mutable std::atomic<const Value*> value_ = nullptr;
  mutable std::atomic<pid_t> maker_ = 0;  ///< The process that took on the work, if any did.
};

}  // namespace gsfdb
