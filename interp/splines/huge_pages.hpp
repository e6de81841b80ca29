// Memory for large tables. On Linux it asks for huge pages, which are much cheaper to touch first,
// and to look up at random, than hundreds of small ones.
#pragma once

#include <cstddef>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace gsfdb::detail {

template <class Value>
struct HugePageAllocator {
  using value_type = Value;

  static constexpr std::size_t page_bytes = std::size_t{2} << 20;

  HugePageAllocator() = default;
  template <class Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  Value* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(Value);
    void* const memory = ::operator new (bytes, std::align_val_t{page_bytes});
#if defined(MADV_HUGEPAGE)
    // It is only advice, so a refusal does no harm.
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<Value*>(memory);
  }

  void deallocate(Value* memory, std::size_t /*count*/) {
    ::operator delete (memory, std::align_val_t{page_bytes});
  }

  bool operator==(const HugePageAllocator&) const = default;
};

}  // namespace gsfdb::detail
