// GCC's and Clang's vector extension, which lowers to whatever the target offers.
#pragma once

#include <array>

namespace gsfdb::detail {

/// Eight quantities that are interpolated together: one cache line, or one AVX-512 register.
struct alignas(64) Lanes : std::array<double, 8> {};

using Vector2 [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = double;
using Vector4 [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
using Vector8 [[gnu::vector_size(64), gnu::aligned(8), gnu::may_alias]] = double;

template <int width>
struct Register;
template <>
struct Register<2> {
  using Vector = Vector2;
};
template <>
struct Register<4> {
  using Vector = Vector4;
};
template <>
struct Register<8> {
  using Vector = Vector8;
};

/// A register of `width` doubles. Loops over them are inlined into callers that set the target.
template <int width>
using Vector = typename Register<width>::Vector;

/// An array of doubles, seen as registers.
template <int width>
const Vector<width>* vectors(const double* values) {
  return reinterpret_cast<const Vector<width>*>(values);
}
template <int width>
Vector<width>* vectors(double* values) {
  return reinterpret_cast<Vector<width>*>(values);
}

/// Writes four values in one go. A wide load of narrow stores must wait for them to reach the
/// cache.
inline void store_four(double* out, const std::array<double, 4>& values) {
  *vectors<4>(out) = Vector4{values[0], values[1], values[2], values[3]};
}

/// sum += factor * term.
inline void add_scaled(Lanes& sum, double factor, const Lanes& term) {
  *vectors<8>(sum.data()) += factor * *vectors<8>(term.data());
}

/// Hides how an address was made: on x86, a base plus an index costs more at every use.
inline const double* plain_address(const double* address) {
  asm("" : "+r"(address));
  return address;
}

}  // namespace gsfdb::detail
