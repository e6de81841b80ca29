// The waveform amplitudes of one geodesic, computed directly. docs/amplitudes.md has the method.
#pragma once

#include <complex>
#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb::generator {

namespace limits {
inline constexpr int amplitude_l_min = 2;
inline constexpr int amplitude_l_max = 30;
}  // namespace limits

struct AmplitudeSettings {
  int l_max = 10;
  double tolerance = 1e-6;  ///< The amplitude error to aim for.
  int threads = 1;          ///< The result does not depend on it.
};

/// A_lmn in h_+ - i h_x = (mu / D) sum A_lmn -2Y_lm exp(-i (m omega_phi + n omega_r) t), where t is
/// retarded time, and the particle is at periapsis and phi = 0 at t = 0. It is dimensionless.
struct ModeAmplitude {
  int l = 0;
  int m = 0;
  int n = 0;
  std::complex<double> value;
};

struct AmplitudeSolution {
  /// Those with m >= 0, in order of l, m and n; A_(l,-m,-n) = (-1)^l conj(A_lmn). Each (l, m) has
  /// one unbroken run of n, but for the static mode m = n = 0, which is left out.
  std::vector<ModeAmplitude> modes;
  /// The estimated amplitude error: the root sum square of the errors for l <= l_max, with the
  /// harmonics that are left out, over that of the amplitudes. It exceeds the tolerance if that
  /// could not be met.
  double error = 0;
};

/// Throws std::domain_error for an orbit or a setting past the limits, here and in solve.hpp.
AmplitudeSolution solve_amplitudes(Orbit orbit, const AmplitudeSettings& settings);

}  // namespace gsfdb::generator
