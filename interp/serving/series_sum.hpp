// Summing an orbit's four Fourier series at one phase, with vector registers of width 2 or 4.
#pragma once

#include <array>

#include "interp/serving/orbit_series.hpp"
#include "interp/splines/lanes.hpp"

namespace gsfdb::detail {

/// Clenshaw's recurrence in steps of 2 chi, with the odd and the even harmonics side by side.
template <int width>
Harmonic sum_series(const OrbitSeries& series, double cos_chi, double sin_chi) {
  constexpr int half = 4 / width;  // The registers that one harmonic takes.
  constexpr int parts = 2 * half;
  const double twice_cos = 2 * cos_chi;
  const double step = twice_cos * twice_cos - 2;

  // Two pairs a turn let the sums trade places without a copy. An odd count starts on the zeros.
  Vector<width> first[parts] = {};
  Vector<width> second[parts] = {};
  const Vector<width>* const waves = vectors<width>(series.waves.data());
  const Vector<width>* next = waves + (series.pairs + (series.pairs & 1)) * parts;
  do {
    next -= 2 * parts;
#pragma GCC unroll 4
    for (int part = 0; part < parts; ++part) {
      second[part] = step * first[part] - (second[part] - next[parts + part]);
      first[part] = step * second[part] - (first[part] - next[part]);
    }
  } while (next != waves);

  // `first` multiplies the waves n = 1 and 2, and `second` minus the waves n = -1 and 0.
  static constexpr std::array<double, 4> is_cosine{1, 0, 0, 1};
  std::array<double, 4> sum;
#pragma GCC unroll 2
  for (int odd = 0; odd < half; ++odd) {
    const int even = odd + half;
    const Vector<width> wave0 = vectors<width>(is_cosine.data())[odd];
    const Vector<width> parity = 2 * wave0 - 1;
    const Vector<width> wave1 = cos_chi * wave0 + sin_chi * (1 - wave0);
    const Vector<width> wave2 = twice_cos * wave1 - wave0;
    const Vector<width> mean = vectors<width>(series.mean.data())[odd];
    vectors<width>(sum.data())[odd] = ((mean - second[even] * wave0) + first[even] * wave2) +
                                      (first[odd] - second[odd] * parity) * wave1;
  }
  return {sum[0], sum[1], sum[2], sum[3]};
}

}  // namespace gsfdb::detail
