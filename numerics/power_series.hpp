// Chebyshev series in the form for Horner's rule.
#pragma once

#include <array>
#include <cstddef>

namespace gsfdb::detail {

/// From the coefficients of T_k(x) to those of x^k. That loses no digits if they fall by a factor
/// of 2.4 or more with each k. The terms from `length` on must be zero.
template <std::size_t size>
std::array<double, size> power_series(std::array<double, size> series, std::size_t length = size) {
  // By T_j = 2 x T_(j-1) - T_(j-2), each round takes a factor x out of the terms above its first.
  for (std::size_t first = 0; first + 2 < length; ++first) {
    for (std::size_t j = length - 1; j >= first + 2; --j) {
      series[j - 2] -= series[j];
      series[j] *= 2;
    }
  }
  return series;
}

}  // namespace gsfdb::detail
