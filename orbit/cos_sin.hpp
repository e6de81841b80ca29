// The cosine and sine of a phase, inline. The C library's pair would be half the cost of a force.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace gsfdb {

struct CosSin {
  double cos, sin;
};

/// Each is within 1e-15 of the true value.
inline CosSin cos_sin(double angle) {
  if (!(std::abs(angle) < 1e9)) [[unlikely]]
    return {std::cos(angle), std::sin(angle)};

  // Cody and Waite's reduction: the first two parts of pi are short, so their products are exact.
  using std::numbers::pi;
  constexpr double first = static_cast<float>(pi);
  constexpr double second = static_cast<float>(pi - first);
  constexpr double third = (pi - first - second) + 1.2246467991473532e-16;
  const auto half_turns =
      static_cast<std::int64_t>(angle * std::numbers::inv_pi + std::copysign(0.5, angle));
  const auto k = static_cast<double>(half_turns);
  const double x = ((angle - k * first) - k * second) - k * third;

  // The Taylor series of cos(x) and sin(x) / x, side by side, for |x| <= pi/2.
  using Pair [[gnu::vector_size(16)]] = double;
  static constexpr auto terms = [] {
    std::array<std::array<double, 2>, 11> series{};
    double term = 1;
    for (int n = 0; n < 11; ++n) {
      series[n] = {term, term / (2 * n + 1)};
      term = -series[n][1] / (2 * n + 2);
    }
    return series;
  }();
  const auto a = [](int n) { return Pair{terms[n][0], terms[n][1]}; };
  const Pair z = {x * x, x * x};
  const Pair z2 = z * z;
  const Pair z4 = z2 * z2;
  const Pair sum =
      ((a(0) + z * a(1)) + z2 * (a(2) + z * a(3))) +
      z4 * (((a(4) + z * a(5)) + z2 * (a(6) + z * a(7))) + z4 * ((a(8) + z * a(9)) + z2 * a(10)));
  const auto sign = static_cast<double>(1 - 2 * (half_turns & 1));
  return {sign * sum[0], sign * x * sum[1]};
}

}  // namespace gsfdb
