// The solvers work on several frequencies at once, one in each SIMD lane. Code written for a lane
// type V also runs on a plain scalar, which is how it reaches quad precision, and on a
// `DualPack`, which is how it is differentiated.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include "numerics/jet.hpp"
#include "numerics/simd.hpp"

namespace gsfdb::generator {

#if defined(__AVX512F__)
inline constexpr int pack_size = 8;
#elif defined(__AVX__)
inline constexpr int pack_size = 4;
#else
inline constexpr int pack_size = 2;
#endif

using Pack = simd::Vector<pack_size>;

/// Lanes with their slopes in one parameter. Step sizes and the lengths of series follow the
/// values.
using DualPack = Jet<Pack, 1>;

template <class V>
inline constexpr bool is_dual = std::is_same_v<V, DualPack>;
template <class V>
using Values = std::conditional_t<is_dual<V>, Pack, V>;

template <class V>
using Scalar = simd::Scalar<Values<V>>;
template <class V>
inline constexpr int lane_count = simd::lane_count<Values<V>>;

/// Values with no slope.
template <class V>
V without_slope(const Values<V>& values) {
  if constexpr (is_dual<V>) {
    return {{values}};
  } else {
    return values;
  }
}

template <class V>
V splat(const Scalar<V>& value) {
  return without_slope<V>(simd::splat<Values<V>>(value));
}

template <class V, class Make>
V from_lanes(Make make) {
  return without_slope<V>(simd::from_lanes<Values<V>>(make));
}

using simd::lane;
using simd::lane_max;
using simd::lane_sqrt;
using simd::lane_sum;

inline double lane(const DualPack& v, int index) { return v.value()[index]; }
inline double lane_max(const DualPack& v) { return lane_max(v.value()); }
inline DualPack lane_sqrt(const DualPack& v) { return sqrt(v); }
inline DualPack& operator+=(DualPack& a, const DualPack& b) { return a = a + b; }

template <class Real>
Real pi_in() {
  using std::acos;
  return acos(Real(-1));
}

/// std::complex is defined for built-in floating-point types only.
template <class V>
struct Complex {
  V re, im;

  friend Complex operator-(const Complex& a) { return {-a.re, -a.im}; }
  friend Complex operator+(const Complex& a, const Complex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend Complex operator-(const Complex& a, const Complex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Complex operator/(const Complex& a, const Complex& b) {
    return a * Complex{b.re, -b.im} * V(1 / (b.re * b.re + b.im * b.im));
  }
  template <class Real>
  friend Complex operator*(const Complex& a,
                           const Real& b) requires(!std::is_same_v<Real, Complex>) {
    return {a.re * b, a.im * b};
  }
  Complex& operator+=(const Complex& b) { return *this = *this + b; }
  Complex& operator-=(const Complex& b) { return *this = *this - b; }
};

template <class T>
struct RealPart {
  using type = T;
};
template <class V>
struct RealPart<Complex<V>> {
  using type = V;
};
/// The lane type of a real or complex number.
template <class T>
using Lanes = typename RealPart<T>::type;
template <class T>
inline constexpr bool is_complex = !std::is_same_v<T, Lanes<T>>;

/// A real value as a real or complex number.
template <class T>
T number(const Lanes<T>& value) {
  if constexpr (is_complex<T>) {
    return {value, Lanes<T>{}};
  } else {
    return value;
  }
}

template <class T>
T constant(double value) {
  return number<T>(splat<Lanes<T>>(value));
}

template <class T>
T conjugate(const T& a) {
  if constexpr (is_complex<T>) {
    return {a.re, -a.im};
  } else {
    return a;
  }
}

template <class T>
Lanes<T> squared_norm(const T& a) {
  if constexpr (is_complex<T>) {
    return a.re * a.re + a.im * a.im;
  } else {
    return a * a;
  }
}

/// sum += a b, grouped so that it compiles to fused multiply-adds alone.
template <class T, class Factor>
void add_product(T& sum, const T& a, const Factor& b) {
  if constexpr (is_complex<Factor>) {
    sum.re = sum.re + a.re * b.re - a.im * b.im;
    sum.im = sum.im + a.re * b.im + a.im * b.re;
  } else {
    sum += a * b;
  }
}

template <class T, int Size>
using Vector = std::array<T, Size>;
/// A matrix, as its columns.
template <class T, int Rows, int Count>
using Columns = std::array<Vector<T, Rows>, Count>;

}  // namespace gsfdb::generator
