// The two forms of a geodesic's waves, in n and in k, and the size of an error in them.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/orbit.hpp>

namespace gsfdb {

/// The multipoles up to `l_max`. Each series is cut where that adds about `tolerance` to the
/// amplitude error, which the result's `error` includes. `amplitudes` should be 10 times as good.
Multipoles to_multipoles(Orbit orbit, const Amplitudes& amplitudes, int l_max, double tolerance);

/// Harmonics n are left out where that adds little to the error.
Amplitudes to_amplitudes(Orbit orbit, const Multipoles& multipoles);

/// The amplitude error of `trial`. Throws std::invalid_argument unless both have the same l and m.
double amplitude_error(Orbit orbit, const Multipoles& trial, const Multipoles& truth);

/// Some phases chi, at which series in exp(i k chi) are summed side by side.
class SeriesSampler {
 public:
  explicit SeriesSampler(std::span<const double> angles);

  /// The sum of coefficients[k] exp(i k angle) from k = 0, at each angle.
  std::vector<std::complex<double>> operator()(
      std::span<const std::complex<double>> coefficients) const;

 private:
  std::vector<double> cosines_, sines_;
};

/// The time average of |h_lm|^2, which by Parseval's theorem is the sum over n of |A_lmn|^2.
class MeanSquare {
 public:
  /// It samples one radial period at `count` points.
  MeanSquare(Orbit orbit, int count);

  double operator()(std::span<const std::complex<double>> coefficients) const;

 private:
  std::vector<double> weights_;
  SeriesSampler sampler_;
};

}  // namespace gsfdb
