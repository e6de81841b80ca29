// What a method of solving the field equations hands to the force assembly.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb::generator {

/// A time-domain amplitude at the particle, times e^(i m phi_p).
struct Amplitude {
  std::complex<double> value, d_dt, d_dr;
};

/// Indexed by even::Amplitude or odd::Amplitude, with every factor of i in place.
using PointField = std::array<Amplitude, 7>;

struct MultipoleIndex {
  int l = 0;
  int m = 0;

  bool is_even() const { return (l + m) % 2 == 0; }
};

/// One (l, m) of the metric perturbation, with (l, -m) folded in: the field is the real part.
/// It is the mean of the limits from the two sides of the particle.
struct Multipole {
  MultipoleIndex index;
  /// The time-symmetric and the radiative field, at each field point.
  std::vector<PointField> conservative, dissipative;
  double error = 0;  ///< What the sum over n leaves, as a share of the force's parts.
  double alpha = 0;  ///< From the static monopole.
  Fluxes fluxes;     ///< If they were asked for.
};

}  // namespace gsfdb::generator
