// The solvers work on several frequencies at once, one in each SIMD lane. Code written for a lane
// type V also runs on a plain scalar, which is how it reaches quad precision.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

namespace gsfdb::generator {

#if defined(__AVX512F__)
inline constexpr int pack_size = 8;
#elif defined(__AVX__)
inline constexpr int pack_size = 4;
#else
inline constexpr int pack_size = 2;
#endif

using Pack = double __attribute__((vector_size(pack_size * sizeof(double))));

template <class V>
inline constexpr bool is_pack = std::is_same_v<V, Pack>;
template <class V>
inline constexpr int lane_count = is_pack<V> ? pack_size : 1;
template <class V>
using Scalar = std::conditional_t<is_pack<V>, double, V>;

template <class Real>
Real pi_in() {
  using std::acos;
  return acos(Real(-1));
}

template <class V>
V splat(const Scalar<V>& value) {
  return value - V{};
}

template <class V>
Scalar<V> lane(const V& v, [[maybe_unused]] int index) {
  if constexpr (is_pack<V>) {
    return v[index];
  } else {
    return v;
  }
}

/// The lanes make(0), make(1), ...
template <class V, class Make>
V from_lanes(Make make) {
  if constexpr (is_pack<V>) {
    V v{};
    for (int k = 0; k < pack_size; ++k) v[k] = make(k);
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

/// The largest magnitude among the lanes.
template <class V>
double lane_max(const V& v) {
  double largest = 0;
  for (int k = 0; k < lane_count<V>; ++k) {
    largest = std::max(largest, std::abs(static_cast<double>(lane(v, k))));
  }
  return largest;
}

template <class V>
Scalar<V> lane_sum(const V& v) {
  Scalar<V> sum = 0;
  for (int k = 0; k < lane_count<V>; ++k) sum += lane(v, k);
  return sum;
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
