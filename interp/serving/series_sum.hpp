// Summing an orbit's four Fourier series at one phase, with vector registers of width 2 or 4.
#pragma once

#include <array>

#include "interp/serving/orbit_series.hpp"
#include "interp/splines/lanes.hpp"

namespace gsfdb::detail {

/// Clenshaw's recurrence in steps of 2 chi, with the odd and the even harmonics side by side. The
/// harmonics come four at a time, the highest first.
template <int width>
class SeriesSum {
 public:
  /// The registers that one harmonic takes.
  static constexpr int half = 4 / width;

  SeriesSum(double cos_chi, double sin_chi)
      : cos_(cos_chi), sin_(sin_chi), step_(4 * cos_chi * cos_chi - 2) {}

  /// `wave(k, part)` is one register of harmonic k of the four, counted from the lowest. Two pairs
  /// a turn let the sums trade places without a copy.
  template <class Wave>
  void add_four(const Wave& wave) {
#pragma GCC unroll 4
    for (int k = 0; k < 2 * half; ++k) {
      second_[k] = step_ * first_[k] - (second_[k] - wave(2 + k / half, k % half));
      first_[k] = step_ * second_[k] - (first_[k] - wave(k / half, k % half));
    }
  }

  /// After harmonics 1 to 4. `mean(part)` is one register of harmonic 0.
  template <class Mean>
  Harmonic total(const Mean& mean) const {
    // `first_` multiplies the waves n = 1 and 2, and `second_` minus the waves n = -1 and 0.
    static constexpr std::array<double, 4> is_cosine{1, 0, 0, 1};
    std::array<double, 4> sum;
#pragma GCC unroll 2
    for (int odd = 0; odd < half; ++odd) {
      const int even = odd + half;
      const Vector<width> wave0 = vectors<width>(is_cosine.data())[odd];
      const Vector<width> parity = 2 * wave0 - 1;
      const Vector<width> wave1 = cos_ * wave0 + sin_ * (1 - wave0);
      const Vector<width> wave2 = 2 * cos_ * wave1 - wave0;
      vectors<width>(sum.data())[odd] =
          ((mean(odd) - second_[even] * wave0) + first_[even] * wave2) +
          (first_[odd] - second_[odd] * parity) * wave1;
    }
    return {sum[0], sum[1], sum[2], sum[3]};
  }

 private:
  double cos_, sin_, step_;
  Vector<width> first_[2 * half] = {};
  Vector<width> second_[2 * half] = {};
};

template <int width>
Harmonic sum_series(const OrbitSeries& series, double cos_chi, double sin_chi) {
  constexpr int half = SeriesSum<width>::half;
  using Unaligned = typename simd::Types<width>::Unaligned;
  SeriesSum<width> sum(cos_chi, sin_chi);
  // An odd count of pairs starts on the zeros.
  const Unaligned* const waves = vectors<width>(series.waves.data());
  const Unaligned* next = waves + (series.pairs + (series.pairs & 1)) * 2 * half;
  do {
    next -= 4 * half;
    sum.add_four([&](int k, int part) { return next[k * half + part]; });
  } while (next != waves);
  return sum.total([&](int part) { return vectors<width>(series.mean.data())[part]; });
}

}  // namespace gsfdb::detail
