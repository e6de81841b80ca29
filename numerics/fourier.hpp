// The discrete Fourier transform. The libraries that have one are under the GPL, or would be one
// more thing for users to install.
#pragma once

#include <complex>
#include <numbers>
#include <vector>

namespace gsfdb {

/// Takes samples at the angles 2 pi j / N, for N a power of two, to their Fourier coefficients.
class FourierTransform {
 public:
  using Values = std::vector<std::complex<double>>;

  explicit FourierTransform(int size) : turns_(size / 2) {
    for (int k = 0; 2 * k < size; ++k)
      turns_[k] = std::polar(1.0, -2 * std::numbers::pi * k / size);
  }

  /// The coefficient of exp(i k angle) is at k + N / 2, for -N / 2 <= k < N / 2.
  Values operator()(Values values) const {
    const int half = static_cast<int>(turns_.size());
    // The alternating sign centres the result.
    for (int j = 0; j < 2 * half; ++j) values[j] *= (j % 2 == 0 ? 0.5 : -0.5) / half;
    // Stockham's passes, which need no reordering.
    Values next(values.size());
    for (int stride = 1; stride <= half; stride *= 2, values.swap(next)) {
      for (int first = 0; first < half; first += stride) {
        for (int j = first; j < first + stride; ++j) {
          next[first + j] = values[j] + values[j + half];
          next[first + j + stride] = (values[j] - values[j + half]) * turns_[first];
        }
      }
    }
    return values;
  }

 private:
  Values turns_;
};

}  // namespace gsfdb
