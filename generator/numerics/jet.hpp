// A function of r with its first three derivatives, for differentiating the gauge conditions.
#pragma once

#include <array>

namespace gsfdb::generator {

/// Taylor coefficients about one radius. Each derivative taken spoils the highest valid one.
template <class T>
struct Jet {
  static constexpr int size = 4;
  std::array<T, size> c;

  Jet derivative() const { return {{c[1], c[2] * 2.0, c[3] * 3.0, T{}}}; }

  friend Jet operator+(Jet a, const Jet& b) {
    for (int k = 0; k < size; ++k) a.c[k] += b.c[k];
    return a;
  }
  friend Jet operator-(Jet a, const Jet& b) {
    for (int k = 0; k < size; ++k) a.c[k] -= b.c[k];
    return a;
  }
  template <class Factor>
  Jet scaled(const Factor& factor) const {
    return {{c[0] * factor, c[1] * factor, c[2] * factor, c[3] * factor}};
  }
};

template <class T>
Jet<T> operator*(const Jet<double>& a, const Jet<T>& b) {
  Jet<T> product = b.scaled(a.c[0]);
  for (int i = 1; i < Jet<T>::size; ++i) {
    for (int k = i; k < Jet<T>::size; ++k) product.c[k] += b.c[k - i] * a.c[i];
  }
  return product;
}

inline Jet<double> reciprocal(const Jet<double>& a) {
  Jet<double> result{{1 / a.c[0]}};
  for (int k = 1; k < Jet<double>::size; ++k) {
    for (int i = 1; i <= k; ++i) result.c[k] -= a.c[i] * result.c[k - i] / a.c[0];
  }
  return result;
}

}  // namespace gsfdb::generator
