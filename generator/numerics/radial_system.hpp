// K coupled radial wave equations on Schwarzschild with real, rational coefficients. M = 1.
#pragma once

#include <algorithm>
#include <array>

#include "generator/numerics/polynomial.hpp"

namespace gsfdb::generator {

/// Indexed by row, then column.
template <int K>
using PolynomialMatrix = std::array<std::array<Polynomial, K>, K>;

/// E'' + friction E' + (omega^2 + omega mixing + potential) E = source, where ' is d/dr* and the
/// coefficients are polynomials in 1/r.
template <int K>
struct WaveEquation {
  PolynomialMatrix<K> friction, mixing, potential;
  int l = 0;
  /// Near omega = 0, the slowest growing solution outgrows the slowest falling one as
  /// r^(2 separation). Zero where no such power keeps them apart.
  double separation = 0;
};

/// second y'' + first y' + (omega^2 r^power + omega mixing + potential) y = r^power source, where
/// ' is d/dr and the coefficients are polynomials in r.
template <int K>
struct RadialSystem {
  Polynomial second;
  PolynomialMatrix<K> first, mixing, potential;
  int power = 4;

  explicit RadialSystem(const WaveEquation<K>& equation) {
    const Polynomial y = Polynomial::variable();
    const Polynomial f = 1 - 2 * y;
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        first[i][j] = f * (equation.friction[i][j] + (i == j ? 2 * y * y : 0));
        power = std::max({power, first[i][j].degree(), equation.potential[i][j].degree()});
      }
    }
    second = (f * f).reversed(power);
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        first[i][j] = first[i][j].reversed(power);
        mixing[i][j] = equation.mixing[i][j].reversed(power);
        potential[i][j] = equation.potential[i][j].reversed(power);
      }
    }
  }

  /// The system whose solutions z make  z.(second y' + (first - second') y) - second z'.y
  /// constant for each homogeneous y. Across a source S, that form jumps by z.S.
  RadialSystem adjoint() const {
    RadialSystem result = *this;
    const Polynomial slope = second.derivative();
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        result.first[i][j] = (i == j ? 2 * slope : 0) - first[j][i];
        result.mixing[i][j] = mixing[j][i];
        result.potential[i][j] =
            (i == j ? slope.derivative() : 0) - first[j][i].derivative() + potential[j][i];
      }
    }
    return result;
  }
};

}  // namespace gsfdb::generator
