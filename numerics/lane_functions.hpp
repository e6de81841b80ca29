// Elementary functions of a `LaneBatch`, with no branch and no table.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#include "numerics/lane_batch.hpp"

namespace gsfdb::detail {

/// The nearest whole number, for |x| < 2^51.
template <int width, int lanes>
LaneBatch<width, lanes> rounded(const LaneBatch<width, lanes>& x) {
  return (x + 0x1.8p52) - 0x1.8p52;
}

/// The sum of coefficients[k] x^k, by Horner's rule.
template <std::size_t size, int width, int lanes>
LaneBatch<width, lanes> polynomial(const std::array<double, size>& coefficients,
                                   const LaneBatch<width, lanes>& x) {
  LaneBatch<width, lanes> sum = coefficients.back();
#pragma GCC unroll 16
  for (std::size_t k = 2; k <= size; ++k) sum = sum * x + coefficients[size - k];
  return sum;
}

/// The angle less its whole turns: within [-pi, pi], but for round-off.
template <int width, int lanes>
LaneBatch<width, lanes> within_a_turn(const LaneBatch<width, lanes>& angle) {
  using std::numbers::pi;
  // Cody and Waite's reduction: the first part of pi is short, so its product is exact.
  constexpr double first = static_cast<float>(pi);
  constexpr double rest = (pi - first) + 1.2246467991473532e-16;
  const LaneBatch<width, lanes> turns = rounded(angle * (0.5 / pi));
  // Only an angle that has no digits left needs the clamp.
  return clamped((angle - turns * (2 * first)) - turns * (2 * rest), -4, 4);
}

template <class Lanes>
struct LaneCosSin {
  Lanes cos, sin;

  /// Of the sum of the two angles.
  LaneCosSin operator*(const LaneCosSin& by) const {
    return {cos * by.cos - sin * by.sin, sin * by.cos + cos * by.sin};
  }
};

/// For |angle| <= 4, to 3e-15.
template <int width, int lanes>
LaneCosSin<LaneBatch<width, lanes>> small_cos_sin(const LaneBatch<width, lanes>& angle) {
  using Lanes = LaneBatch<width, lanes>;
  // The Taylor series of cos(x) and sin(x) / x at a quarter of the angle, which then doubles twice.
  static constexpr auto series = [] {
    std::array<std::array<double, 9>, 2> terms{};
    double term = 1;
    for (int n = 0; n < 18; ++n, term /= (n % 2 == 0 ? -n : n)) terms[n % 2][n / 2] = term;
    return terms;
  }();
  const Lanes x = 0.25 * angle;
  const Lanes square = x * x;
  const Lanes sine = x * polynomial(series[1], square);
  const Lanes half_sine = 2 * sine * polynomial(series[0], square);
  const Lanes twice_half_cosine = 2 - 4 * sine * sine;
  return {1 - 2 * half_sine * half_sine, half_sine * twice_half_cosine};
}

/// ln(a / b), for a >= b > 0 but for round-off, to 1e-15. It is 0 where they are equal.
template <int width, int lanes>
LaneBatch<width, lanes> log_of_ratio(const LaneBatch<width, lanes>& a,
                                     const LaneBatch<width, lanes>& b) {
  using Lanes = LaneBatch<width, lanes>;
  using Register = typename Lanes::Register;
  using Bits = decltype(Register{} < Register{});
  // The bits of a double are 2^52 (log2 + a constant), to within 0.09. So their difference gives
  // the number of doublings that bring b within a factor of 1.51 of a.
  constexpr std::int64_t unit = std::int64_t{1} << 52;
  Lanes doublings;
  const Lanes near = Lanes::each([&](Register& r, int k) {
    const auto b_bits = reinterpret_cast<Bits>(b.parts[k]);
    const Bits exponent = (reinterpret_cast<Bits>(a.parts[k]) - b_bits + unit / 2) & -unit;
    r = reinterpret_cast<Register>(b_bits + exponent);
    doublings.parts[k] =
        reinterpret_cast<Register>((exponent >> 52) | std::bit_cast<std::int64_t>(0x1p52)) - 0x1p52;
  });
  // ln(a / near) = 2 atanh(s), by its Taylor series, for |s| < 0.21.
  static constexpr std::array series{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                     2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
  const Lanes s = (a - near) / (a + near);
  return doublings * std::numbers::ln2 + s * polynomial(series, s * s);
}

}  // namespace gsfdb::detail
