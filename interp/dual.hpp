// Forward differentiation in p, e and chi, so that the formulas for the force are written once.
#pragma once

#include <array>
#include <cmath>

namespace gsfdb::detail {

struct Dual {
  double value;
  std::array<double, 3> slope;

  Dual(double constant = 0, std::array<double, 3> slopes = {}) : value(constant), slope(slopes) {}

  /// f(a, b), from its value and its two partial derivatives.
  static Dual chain(double f, double df_da, const Dual& a, double df_db = 0, const Dual& b = {}) {
    return {f,
            {df_da * a.slope[0] + df_db * b.slope[0], df_da * a.slope[1] + df_db * b.slope[1],
             df_da * a.slope[2] + df_db * b.slope[2]}};
  }

  friend Dual operator+(const Dual& a, const Dual& b) {
    return chain(a.value + b.value, 1, a, 1, b);
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return chain(a.value - b.value, 1, a, -1, b);
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return chain(a.value * b.value, b.value, a, a.value, b);
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const double ratio = a.value / b.value;
    return chain(ratio, 1 / b.value, a, -ratio / b.value, b);
  }
  friend Dual sqrt(const Dual& a) {
    const double root = std::sqrt(a.value);
    return chain(root, 0.5 / root, a);
  }
};

}  // namespace gsfdb::detail
