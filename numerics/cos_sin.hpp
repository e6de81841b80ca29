// The cosine and sine of a phase, inline. The C library's pair would be half the cost of a force.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#if defined(__FAST_MATH__)
#error "-ffast-math would undo the range reduction below"
#endif

namespace gsfdb {

struct CosSin {
  double cos, sin;
};

/// The corners of a regular polygon on the unit circle, from (1, 0) on.
inline constexpr auto circle_steps = [] {
  constexpr int quarter = 32;
  std::array<CosSin, 4 * quarter> steps{};
  for (int k = 0; k < quarter; ++k) {
    const long double angle = std::numbers::pi_v<long double> * k / (2 * quarter);
    long double c = 1;
    long double s = 1;
    for (int n = 30; n > 0; n -= 2) {
      c = 1 - c * angle * angle / (n * (n - 1));
      s = 1 - s * angle * angle / (n * (n + 1));
    }
    CosSin step{static_cast<double>(c), static_cast<double>(s * angle)};
    for (int turn = 0; turn < 4; ++turn) {
      steps[k + turn * quarter] = step;
      step = {0 - step.sin, step.cos};
    }
  }
  return steps;
}();

/// Beyond this, the products in `cos_sin_moderate` would be rounded.
inline bool is_moderate_angle(double angle) { return std::abs(angle) < 2.5e7; }

/// For an angle that `is_moderate_angle`, each is within 1e-15 of the true value.
inline CosSin cos_sin_moderate(double angle) {
  // Adding 1.5 * 2^52 rounds to a whole number of steps, and leaves it in the lowest bits.
  using std::numbers::pi;
  constexpr double per_step = 2.0 / circle_steps.size();
  const double shifted = angle * (1 / (pi * per_step)) + 0x1.8p52;
  const double k = shifted - 0x1.8p52;
  const auto index = std::bit_cast<std::uint64_t>(shifted);
  const CosSin step = circle_steps[index % circle_steps.size()];

  // Cody and Waite's reduction: the first part of pi is short, so its product is exact, and the
  // product of the rest is below 1.
  constexpr double first = static_cast<float>(pi);
  constexpr double rest = (pi - first) + 1.2246467991473532e-16;
  const double x = (angle - k * (first * per_step)) - k * (rest * per_step);

  // The Taylor series of cos(x) and sin(x) / x, side by side, for |x| < 0.025.
  using Pair [[gnu::vector_size(16)]] = double;
  const double z = x * x;
  const Pair series = (1 - z * Pair{1.0 / 2, 1.0 / 6}) +
                      z * z * (Pair{1.0 / 24, 1.0 / 120} - z * Pair{1.0 / 720, 1.0 / 5040});
  return {step.cos * series[0] - step.sin * x * series[1],
          step.sin * series[0] + step.cos * x * series[1]};
}

inline CosSin cos_sin(double angle) {
  return is_moderate_angle(angle) ? cos_sin_moderate(angle)
                                  : CosSin{std::cos(angle), std::sin(angle)};
}

}  // namespace gsfdb
