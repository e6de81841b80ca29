// The constrained Lorenz-gauge equations, their sources and their behaviour at the horizon.
// Osburn et al. (2014), arXiv:1409.4419, Sec. III B. M = mu = 1.
//
// K = 4 is even parity, with the fields r (h_tt, f h_tr / i, f^2 h_rr, K).
// K = 2 is odd parity, with the fields (h_t, f h_r / i). The factors of i make the systems real.
#pragma once

#include <vector>

#include "generator/numerics/lanes.hpp"
#include "generator/numerics/radial_system.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::generator {

inline constexpr int even_fields = 4;
inline constexpr int odd_fields = 2;

/// Eq. (3.4), with the matrices (3.5) or (3.6): Eqs. (2.24) or (2.25) for the fields (3.3).
template <int K>
WaveEquation<K> lorenz_equation(int l);

template <>
WaveEquation<even_fields> lorenz_equation(int l);
template <>
WaveEquation<odd_fields> lorenz_equation(int l);

/// The source's coefficient of delta(r - r_p) e^(-i m phi_p), where `harmonic` is
/// equatorial_harmonic(l, m). Component 1 is odd in time, and lacks its factor 1/i.
/// Eq. (3.7), with the projections (2.16) and (2.17) of a point mass.
template <int K, class Real>
Vector<Real, K> lorenz_source(int l, double harmonic, const GeodesicPoint<Real>& x) {
  const Real strength = 8 * pi_in<Real>() * harmonic / x.u_t;
  const Real f = x.f;
  if constexpr (K == even_fields) {
    const Real tt = f * f * x.u_t * x.u_t;
    const Real rr = x.u_r * x.u_r;
    const Real flat = f * x.r * x.r * x.u_phi * x.u_phi;
    const Real g = strength / x.r;
    return {-g * f * (rr + flat + tt), 2 * g * f * f * x.u_t * x.u_r, g * f * (flat - rr - tt),
            g * (rr - tt)};
  } else {
    const Real g = 2 * strength * x.u_phi / (l * (l + 1));
    return {g * f * f * x.u_t, -g * f * x.u_r};
  }
}

/// The first terms of the downgoing solutions, for HorizonSeries (App. A 1 and A 2). The first
/// solution is multiplied by i omega, which removes its pole at omega = 0.
/// Eqs. (A4) and (A9), in the bases (A5) and (A10), which are those of Eqs. (3.8) and (3.9).
template <int K, class V>
auto horizon_seeds(int l, const V& omega) {
  using T = Complex<V>;
  const auto real = [](double value) { return constant<T>(value); };
  const double n = l * (l + 1);
  const T s{V{}, omega};
  const T one = real(1);
  const T zero{};
  std::array<Columns<T, K, K>, K / 2 + 1> a;
  if constexpr (K == odd_fields) {
    a[0] = {{{s, s}, {zero, zero}}};
    a[1] = {{{zero, real(1 - n / 2)}, {one, -one}}};
  } else {
    const T down = one / (one - s * 4.0);
    const T up = one / (one + s * 4.0);
    const T both = down * up;
    const T wide = down / (one - s * 2.0);
    const T shifted = real(n) + s * 4.0;
    a[0] = {{{s, s, s, zero}, {}, {}, {zero, zero, zero, one}}};
    a[1] = {{{zero, s * up * -(n + 1), s * up * (-2 * (n + 1)), s * both * (-4 * (n + 1))},
             {one, zero, -one, down * -2.0},
             {},
             {zero, zero, zero, down * n - one}}};
    a[2] = {
        {{zero, (real(n * n) - s * (8 * (n + 1)) - s * s * 16.0) * both * 0.25,
          s * both * (-2 * (n + 1) * (n - 3)),
          s * (s * (4 * (n - 11) * (n + 1)) - s * s * 16.0 - real(9 * n * n - 6 * n - 16)) * wide *
              up * 0.25},
         {zero, down * (n - 1), down * (-2 * (n - 1)), (s * (2 * n - 4) + real(1 - 2 * n)) * wide},
         {one, -one, one, one},
         {zero, -down, (one + down) * 2.0,
          (shifted * shifted - s * 36.0 + real(12)) * wide * 0.25}}};
  }
  for (auto& term : a) {
    for (auto& solution : term) solution[1] = {solution[1].im, -solution[1].re};
  }
  return a;
}

}  // namespace gsfdb::generator
