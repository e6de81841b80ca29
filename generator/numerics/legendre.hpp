// Spherical harmonics at phi = 0, where they are real.
#pragma once

#include <gsl/gsl_sf_legendre.h>

#include <cmath>

#include "generator/numerics/gsl_errors.hpp"

namespace gsfdb::generator {

inline double spherical_harmonic(int l, int m, double cos_theta) {
  if (l < m) return 0;
  gsl_sf_result result;
  call_gsl("a spherical harmonic", gsl_sf_legendre_sphPlm_e, l, m, cos_theta, &result);
  return result.val;
}

/// d Y_lm / d theta, for 0 < theta < pi.
inline double spherical_harmonic_slope(int l, int m, double cos_theta) {
  const double lowering = std::sqrt((2.0 * l + 1) * (l * l - m * m) / std::abs(2.0 * l - 1));
  return (l * cos_theta * spherical_harmonic(l, m, cos_theta) -
          lowering * spherical_harmonic(l - 1, m, cos_theta)) /
         std::sqrt(1 - cos_theta * cos_theta);
}

/// What a source in the equator sees: Y_lm for even l + m, and its theta derivative for odd.
inline double equatorial_harmonic(int l, int m) {
  return (l + m) % 2 == 0 ? spherical_harmonic(l, m, 0) : spherical_harmonic_slope(l, m, 0);
}

}  // namespace gsfdb::generator
