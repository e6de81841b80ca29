// The project's one SIMD layer: GCC's and Clang's vector extension, which becomes SSE2, AVX,
// AVX-512 or NEON, as the target offers. docs/architecture.md says why it is not a library.
#pragma once

#include <cmath>
#include <type_traits>

#include "numerics/worst.hpp"

namespace gsfdb::simd {

template <int width>
struct Types {
  // GCC drops these attributes from an alias declaration that depends on `width`.
  typedef double Vector __attribute__((vector_size(8 * width)));
  typedef double Unaligned __attribute__((vector_size(8 * width), aligned(8), may_alias));
};

/// `width` doubles, with arithmetic lane by lane. If that is more than a register, it takes
/// several.
template <int width>
using Vector = typename Types<width>::Vector;

/// An array of doubles, seen as vectors.
template <int width>
const typename Types<width>::Unaligned* vectors(const double* values) {
  return reinterpret_cast<const typename Types<width>::Unaligned*>(values);
}
template <int width>
typename Types<width>::Unaligned* vectors(double* values) {
  return reinterpret_cast<typename Types<width>::Unaligned*>(values);
}

/// Exchanges lanes 0 and 1, and lanes 2 and 3 if there are four.
template <class V>
void swap_neighbours(V& v) {
  if constexpr (sizeof(V) == sizeof(Vector<2>)) {
    v = V{v[1], v[0]};
  } else {
#if defined(__clang__)
    v = __builtin_shufflevector(v, v, 1, 0, 3, 2);
#else
    v = __builtin_shuffle(v, decltype(v < v){1, 0, 3, 2});
#endif
  }
}

// The rest takes a plain number as a vector of one lane, so that code for a lane type V also runs
// in other precisions.

template <class V>
inline constexpr bool is_vector =
    std::is_same_v<V, Vector<2>> || std::is_same_v<V, Vector<4>> || std::is_same_v<V, Vector<8>>;
template <class V>
// NOLINTNEXTLINE(bugprone-sizeof-expression): V may be double itself.
inline constexpr int lane_count = is_vector<V> ? sizeof(V) / sizeof(double) : 1;
template <class V>
using Scalar = std::conditional_t<is_vector<V>, double, V>;

template <class V>
V splat(const Scalar<V>& value) {
  return value - V{};
}

template <class V>
Scalar<V> lane(const V& v, [[maybe_unused]] int index) {
  if constexpr (is_vector<V>) {
    return v[index];
  } else {
    return v;
  }
}

/// The lanes make(0), make(1), ...
template <class V, class Make>
V from_lanes(Make make) {
  if constexpr (is_vector<V>) {
    V v{};
    for (int k = 0; k < lane_count<V>; ++k) v[k] = make(k);
    return v;
  } else {
    return V(make(0));
  }
}

template <class V>
V lane_sqrt(const V& v) {
  using std::sqrt;
  return from_lanes<V>([&](int k) { return sqrt(lane(v, k)); });
}

/// The largest magnitude among the lanes, or NaN if one is NaN.
template <class V>
double lane_max(const V& v) {
  double largest = 0;
  for (int k = 0; k < lane_count<V>; ++k) {
    largest = worst_of(largest, std::abs(static_cast<double>(lane(v, k))));
  }
  return largest;
}

template <class V>
Scalar<V> lane_sum(const V& v) {
  Scalar<V> sum = 0;
  for (int k = 0; k < lane_count<V>; ++k) sum += lane(v, k);
  return sum;
}

}  // namespace gsfdb::simd
