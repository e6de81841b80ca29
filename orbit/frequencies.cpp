// The frequencies of a geodesic in closed form, as complete elliptic integrals.
//
// With x = 1 + e cos(chi) and w = p - 6 - 2e cos(chi), dphi/dchi = sqrt(p / w). Write <f> for the
// mean of f over phi. Then Omega_phi = L / (E p tau), where by partial fractions
//   tau = <p^2 / (x^2 (p - 2x))> = p <1/x^2> + 2 <1/x> + 4 <1/(w + 4)>.
// Each mean is kept as its circular value plus e^2 times a "rise", which keeps its digits as
// e -> 0. That comes from Gauss's transformation: w -> G^2 / w, with G^2 = (p - 6)^2 - 4e^2, leaves
// the means unchanged. So with w + G^2 / w = 2G + 4 d s, d = (p - 6 - G) / 2, and s in [0, 1],
//   <w> = G + 2 d <s>,
//   <1 / (P - w)> = (1 + 2 d (P + G) <s / (1 - n s)> / (P - G)^2) / (P - G),  n = 4 P d / (P -
//   G)^2,
// and s is distributed as sin^2(theta) under the weight dtheta / sqrt(G + d sin^2(theta)).
#include "orbit/frequencies.hpp"

#include <array>
#include <cmath>
#include <type_traits>

#include "orbit/geodesic.hpp"

namespace gsfdb {
namespace {

template <class Real>
using Three = std::array<Real, 3>;

template <class Real>
struct EllipticMeans {
  Three<Real> of_pole;  ///< <s / (1 - n s)> for each n.
  Real agm;             ///< The arithmetic-geometric mean of 1 and the modulus.
};

double value_of(double number) { return number; }
double value_of(const OrbitJet& jet) { return jet.value(); }

/// For the weight 1 / sqrt(cos^2 + modulus^2 sin^2), with `roots` = sqrt(1 - n). This is the
/// iteration for cel of Bulirsch, Numer. Math. 13, 305 (1969); the three integrals share its AGM.
template <class Real>
EllipticMeans<Real> elliptic_means(const Real& modulus, Three<Real> roots) {
  using std::sqrt;
  Three<Real> a{};
  Three<Real> b;
  for (int k = 0; k < 3; ++k) b[k] = 1 / roots[k];
  Real arithmetic = Real{} + 1;  // Both means double at every step.
  Real geometric = modulus;
  double halvings = 1;
  // The digits double at every step, so the step after half of them is the last. NaN ends it too.
  // A slope lags a step behind its value.
  constexpr double enough = std::is_same_v<Real, double> ? 1e-8 : 1e-14;
  for (bool more = true; more;) {
    const Real product = arithmetic * geometric;
    for (int k = 0; k < 3; ++k) {
      const Real inverse = 1 / roots[k];
      const Real next_a = a[k] + b[k] * inverse;
      b[k] = 2 * (b[k] + a[k] * product * inverse);
      a[k] = next_a;
      roots[k] = roots[k] + product * inverse;
    }
    more = std::abs(value_of(arithmetic - geometric)) > enough * value_of(arithmetic);
    arithmetic = arithmetic + geometric;
    geometric = 2 * sqrt(product);
    halvings /= 2;
  }
  EllipticMeans<Real> means{{}, arithmetic * halvings};
  for (int k = 0; k < 3; ++k) {
    means.of_pole[k] = halvings * (b[k] + a[k] * arithmetic) / (arithmetic + roots[k]);
  }
  return means;
}

/// a^2 - (k e)^2. Its value comes from the two factors, which keeps the digits of a small one.
double difference_of_squares(double a, double k, double e) { return (a - k * e) * (a + k * e); }
OrbitJet difference_of_squares(const OrbitJet& a, double k, double e) {
  return OrbitJet::chain(difference_of_squares(a.value(), k, e), 2 * a.value(), a, -k * k,
                         OrbitJet::variable(e * e, 1));
}

template <class Real>
struct OrbitMeans {
  Real omega_r, omega_phi, azimuthal_shift;
  Real inverse_x2;  ///< <1/x^2>.
};

template <class Real>
OrbitMeans<Real> orbit_means(const Real& p, const Real& e2, double e) {
  using std::sqrt;
  const Real g = p - 6;
  const Real bound = difference_of_squares(Real{} + 1, 1, e);
  const Real big_g = sqrt(difference_of_squares(g, 2, e));
  const Real d_per_e2 = 2 / (g + big_g);
  const Real d = d_per_e2 * e2;

  // The poles are at x = 0, where P - G = 2 (1 + d), and at the horizon, where P - G = -(4 + G).
  const Real far = 1 / (1 + d);
  const Real near = 1 / (4 + big_g);
  const Real horizon_root = sqrt(difference_of_squares(p - 2, 2, e));
  const auto [of_pole, agm] = elliptic_means<Real>(
      sqrt(1 + d / big_g), {Real{} + 1, sqrt(bound) * far, horizon_root * near});

  const Real x_rise = d_per_e2 * (1 - of_pole[0]);
  const Real inverse_rise = d_per_e2 * far * (0.5 * (g + 2 + big_g) * far * far * of_pole[1] - 1);
  const Real horizon_rise =
      2 * d_per_e2 * near * (1 / (p - 2) + (big_g - 4) * near * near * of_pole[2]);
  // By parts, (1 - e^2) (p - 4) <1/x^2> = (p - 3 - e^2) <1/x> - <x>.
  const Real inverse2_rise = (g + 1 + (p - 3 - e2) * inverse_rise - x_rise) / (bound * (p - 4));
  const Real tau_rise = p * inverse2_rise + 2 * inverse_rise + 4 * horizon_rise;
  const Real inverse_tau = 1 / (p * p / (p - 2) + e2 * tau_rise);

  const Real rate = sqrt(p) / horizon_root;  // L / (E p)
  const Real omega_phi = rate * inverse_tau;
  return {.omega_r = omega_phi * agm * sqrt(big_g / p),
          .omega_phi = omega_phi,
          .azimuthal_shift = rate / (p * p) * (0.5 * g + (p - 2) * tau_rise * inverse_tau),
          .inverse_x2 = 1 + e2 * inverse2_rise};
}

}  // namespace

Frequencies orbit_frequencies(Orbit orbit) {
  require_bound_and_stable(orbit);
  const OrbitMeans means = orbit_means(orbit.p, orbit.e * orbit.e, orbit.e);
  return {means.omega_r, means.omega_phi, means.azimuthal_shift};
}

GeodesicClocks geodesic_clocks(Orbit orbit) {
  require_bound_and_stable(orbit);
  const OrbitJet p = OrbitJet::variable(orbit.p, 0);
  const OrbitJet e2 = OrbitJet::variable(orbit.e * orbit.e, 1);
  const OrbitMeans means = orbit_means(p, e2, orbit.e);
  // The mean of dphi/dtau is L / (p^2 <1/x^2>), with L = p / sqrt(p - 3 - e^2), and that of dphi/dt
  // is omega_phi.
  return {means.omega_r, 1 / (p * sqrt(p - 3 - e2) * means.inverse_x2 * means.omega_phi),
          means.omega_phi};
}

}  // namespace gsfdb
