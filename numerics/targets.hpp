// Compiles a kernel for several instruction sets, and finds those that this processor has.
#pragma once

#include <array>
#include <span>

namespace gsfdb::simd {

// Each `run` takes in all that `function` calls, and so compiles it for its own target. Clang's
// `flatten` takes in one level only, so a file that uses these needs `gsfdb_kernel_source` in
// CMake. `width` is the number of doubles in a register. `Short` is the target for short loops,
// which gain nothing from AVX-512, one instruction of which can lower the clock rate.

struct Portable {
  using Short = Portable;
  static constexpr const char* name = "portable";
  static constexpr int width = 2;

  template <auto function, class... Arguments>
  [[gnu::flatten]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};

#if defined(__x86_64__)
struct Avx2 {
  using Short = Avx2;
  static constexpr const char* name = "AVX2";
  static constexpr int width = 4;

  template <auto function, class... Arguments>
  [[gnu::flatten, gnu::target("avx2,fma")]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};

struct Avx512 {
  using Short = Avx2;
  static constexpr const char* name = "AVX-512";
  static constexpr int width = 8;

  template <auto function, class... Arguments>
  [[gnu::flatten, gnu::target("avx512f,avx512vl,fma")]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};
#endif

/// `make(target)` for each target that this processor has, the fastest first and the portable one
/// last. `make` is a lambda that captures nothing.
template <class Make>
auto supported(Make /*make*/) {
#if defined(__x86_64__)
  static constexpr std::array all{Make{}(Avx512{}), Make{}(Avx2{}), Make{}(Portable{})};
  __builtin_cpu_init();  // A Model may be built before main().
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return std::span(all).last(1);
  }
  return std::span(all).last(__builtin_cpu_supports("avx512vl") ? 3 : 2);
#else
  static constexpr std::array all{Make{}(Portable{})};
  return std::span(all).last(1);
#endif
}

}  // namespace gsfdb::simd
