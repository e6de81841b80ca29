// The waveform amplitudes of one geodesic, computed directly. docs/amplitudes.md has the method.
#pragma once

#include <gsfdb/invariants.hpp>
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

/// Its error is that for l <= l_max, and exceeds the tolerance if that could not be met.
using AmplitudeSolution = Amplitudes;

/// Throws std::domain_error for an orbit or a setting past the limits, here and in solve.hpp.
AmplitudeSolution solve_amplitudes(Orbit orbit, const AmplitudeSettings& settings);

}  // namespace gsfdb::generator
