// How far up in frequency a geodesic's waves reach, for the warning of aliasing.
#pragma once

#include "waveform/cells.hpp"

namespace gsfdb::detail {

/// In 1/M, an angular frequency that no `bandwidth` of this projection exceeds.
double bandwidth_bound(Orbit orbit, const Projection& projection);

/// The angular frequency above which the harmonics of each channel hold at most this share of its
/// mean of h_plus^2 + h_cross^2. `series` is `ModeSum::series_at` the orbit.
double bandwidth(Orbit orbit, const Cell& series, double bound, double share);

}  // namespace gsfdb::detail
