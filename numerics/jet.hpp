// Forward differentiation, so that a formula is written once for its value and its derivatives.
#pragma once

#include <array>
#include <cmath>

#include "numerics/simd.hpp"

namespace gsfdb {

/// A value with its Taylor coefficients up to `order`, along each of several directions.
/// `Jet<double, 1, 2>` is a value with its gradient in two variables, and `Jet<double, 3>` a
/// function of one variable with three derivatives.
template <class T, int order, int directions = 1>
struct Jet {
  static constexpr int size = 1 + order * directions;

  /// The value, then the first coefficient along each direction, then the second, and so on.
  std::array<T, size> c;

  /// The independent variable of this direction.
  static Jet variable(const T& value, int direction = 0) {
    Jet jet{{value}};
    jet.term(1, direction) = simd::splat<T>(1);
    return jet;
  }

  const T& value() const { return c[0]; }
  const T& slope(int direction = 0) const { return term(1, direction); }
  T& term(int power, int direction) { return c[index(power, direction)]; }
  const T& term(int power, int direction) const { return c[index(power, direction)]; }

  /// Each derivative taken spoils the highest valid coefficient.
  Jet derivative() const requires(directions == 1) {
    Jet result{};
    for (int k = 1; k <= order; ++k) result.c[k - 1] = c[k] * static_cast<double>(k);
    return result;
  }

  template <class Factor>
  Jet scaled(const Factor& factor) const {
    Jet result;
#pragma GCC unroll 4
    for (int k = 0; k < size; ++k) result.c[k] = c[k] * factor;
    return result;
  }

  /// f(a, b), from its value and its two partial derivatives.
  static Jet chain(const T& f, const T& df_da, const Jet& a, const T& df_db,
                   const Jet& b) requires(order == 1) {
    Jet result = a.scaled(df_da) + b.scaled(df_db);
    result.c[0] = f;
    return result;
  }
  static Jet chain(const T& f, const T& df_da, const Jet& a) requires(order == 1) {
    Jet result = a.scaled(df_da);
    result.c[0] = f;
    return result;
  }

  friend Jet operator+(Jet a, const Jet& b) {
#pragma GCC unroll 4
    for (int k = 0; k < size; ++k) a.c[k] += b.c[k];
    return a;
  }
  friend Jet operator-(Jet a, const Jet& b) {
#pragma GCC unroll 4
    for (int k = 0; k < size; ++k) a.c[k] -= b.c[k];
    return a;
  }
  friend Jet operator/(const Jet& a, const Jet& b) {
    const T inverse = 1 / b.c[0];
    Jet ratio = a.scaled(inverse);
    for (int d = 0; d < directions; ++d) {
      for (int k = 1; k <= order; ++k) {
        for (int i = 1; i <= k; ++i) {
          ratio.term(k, d) -= b.term(i, d) * (ratio.term(k - i, d) * inverse);
        }
      }
    }
    return ratio;
  }
  friend Jet sqrt(const Jet& a) {
    const T value = simd::lane_sqrt(a.c[0]);
    const T half_inverse = 0.5 / value;
    Jet root = a.scaled(half_inverse);
    root.c[0] = value;
    for (int d = 0; d < directions; ++d) {
      for (int k = 2; k <= order; ++k) {
        for (int i = 1; i < k; ++i) {
          root.term(k, d) -= root.term(i, d) * root.term(k - i, d) * half_inverse;
        }
      }
    }
    return root;
  }

  friend Jet operator-(const Jet& a) { return a.scaled(-1.0); }
  friend Jet operator+(Jet a, double b) {
    a.c[0] += b;
    return a;
  }
  friend Jet operator+(double a, const Jet& b) { return b + a; }
  friend Jet operator-(const Jet& a, double b) { return a + -b; }
  friend Jet operator-(double a, const Jet& b) { return -b + a; }
  friend Jet operator*(const Jet& a, double b) { return a.scaled(b); }
  friend Jet operator*(double a, const Jet& b) { return b.scaled(a); }
  friend Jet operator/(const Jet& a, double b) { return a.scaled(1 / b); }
  friend Jet operator/(double a, const Jet& b) { return Jet{{simd::splat<T>(a)}} / b; }

 private:
  static constexpr int index(int power, int direction) {
    return power == 0 ? 0 : 1 + (power - 1) * directions + direction;
  }
};

/// The first factor may be of a plainer type than the second, such as real beside complex.
template <class Plain, class T, int order, int directions>
Jet<T, order, directions> operator*(const Jet<Plain, order, directions>& a,
                                    const Jet<T, order, directions>& b) {
  Jet<T, order, directions> product = b.scaled(a.c[0]);
  for (int d = 0; d < directions; ++d) {
    for (int i = 1; i <= order; ++i) {
      for (int k = i; k <= order; ++k) product.term(k, d) += b.term(k - i, d) * a.term(i, d);
    }
  }
  return product;
}

}  // namespace gsfdb
