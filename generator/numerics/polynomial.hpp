// Short polynomials. The field equations have small integer coefficients, so arithmetic on them is
// exact and serves quad precision too.
#pragma once

#include <array>
#include <stdexcept>

namespace gsfdb::generator {

class Polynomial {
 public:
  static constexpr int capacity = 10;

  constexpr Polynomial(double constant = 0) : coefficients_{constant} {}

  static constexpr Polynomial variable() {
    Polynomial x;
    x.coefficients_[1] = 1;
    return x;
  }

  /// The coefficient of this power, zero if there is none.
  constexpr double operator[](int power) const {
    return power >= 0 && power < capacity ? coefficients_[power] : 0;
  }

  /// -1 for the zero polynomial.
  constexpr int degree() const {
    int power = capacity - 1;
    while (power >= 0 && coefficients_[power] == 0) --power;
    return power;
  }

  /// The highest power of x that divides it. Any divides the zero polynomial.
  constexpr int lowest_power() const {
    int power = 0;
    while (power < capacity && coefficients_[power] == 0) ++power;
    return power;
  }

  template <class T>
  constexpr T operator()(const T& x) const {
    T sum = 0;
    for (int power = degree(); power >= 0; --power) sum = sum * x + coefficients_[power];
    return sum;
  }

  constexpr Polynomial derivative() const {
    Polynomial slope;
    for (int k = 1; k < capacity; ++k) slope.coefficients_[k - 1] = k * coefficients_[k];
    return slope;
  }

  /// x^power P(1/x).
  constexpr Polynomial reversed(int power) const {
    if (degree() > power) throw std::logic_error("the reversed polynomial has negative powers");
    Polynomial result;
    for (int k = 0; k <= power; ++k) result.coefficients_[power - k] = coefficients_[k];
    return result;
  }

  friend constexpr Polynomial operator+(Polynomial a, const Polynomial& b) {
    for (int k = 0; k < capacity; ++k) a.coefficients_[k] += b.coefficients_[k];
    return a;
  }

  friend constexpr Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    const int a_degree = a.degree();
    const int b_degree = b.degree();
    Polynomial product;
    for (int i = 0; i <= a_degree; ++i) {
      for (int j = 0; j <= b_degree; ++j) product.coefficients_.at(i + j) += a[i] * b[j];
    }
    return product;
  }

  friend constexpr Polynomial operator-(const Polynomial& a) { return -1 * a; }
  friend constexpr Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

 private:
  std::array<double, capacity> coefficients_;
};

}  // namespace gsfdb::generator
