// The Darwin form of a bound geodesic, in any floating-point type.
// Osburn et al. (2014), arXiv:1409.4419, Sec. II A. G = c = M = 1.
#pragma once

#include <cmath>

#include <gsfdb/orbit.hpp>

namespace gsfdb {

/// Throws std::domain_error, with the value and its range, unless the orbit is bound and stable.
void require_bound_and_stable(Orbit orbit);

template <class Real>
struct GeodesicPoint {
  Real r, f;             ///< The radius, and 1 - 2/r.
  Real u_t, u_r, u_phi;  ///< The contravariant four-velocity.
  Real dt_dchi, dphi_dchi, dtau_dchi;
};

/// E and L are Eq. (2.7), and the turning points Eq. (2.6).
template <class Real>
struct Geodesic {
  Real p, e, gap;
  Real energy, angular_momentum;

  Geodesic(const Real& semi_latus_rectum, const Real& eccentricity)
      : p(semi_latus_rectum), e(eccentricity), gap(p - 6 - 2 * e) {
    using std::sqrt;
    const Real norm = p - 3 - e * e;
    energy = sqrt((p - 2 - 2 * e) * (p - 2 + 2 * e) / (p * norm));
    angular_momentum = p / sqrt(norm);
  }

  Real periapsis() const { return p / (1 + e); }
  Real apoapsis() const { return p / (1 - e); }

  /// Takes the half angle, so that p - 6 - 2e cos(chi) is a sum of non-negative terms.
  /// Eqs. (2.2), (2.3), (2.8) and (2.9).
  GeodesicPoint<Real> at(const Real& cos_half_chi, const Real& sin_half_chi) const {
    using std::sqrt;
    const Real root = sqrt((gap + 4 * e * sin_half_chi * sin_half_chi) / p);
    GeodesicPoint<Real> x;
    x.r = p / (1 - e + 2 * e * cos_half_chi * cos_half_chi);
    x.f = 1 - 2 / x.r;
    x.u_t = energy / x.f;
    x.u_r = 2 * e * sin_half_chi * cos_half_chi * angular_momentum * root / p;
    x.u_phi = angular_momentum / (x.r * x.r);
    x.dphi_dchi = 1 / root;
    x.dtau_dchi = x.dphi_dchi / x.u_phi;
    x.dt_dchi = x.u_t * x.dtau_dchi;
    return x;
  }

  GeodesicPoint<Real> at(const Real& chi) const {
    using std::cos, std::sin;
    return at(cos(chi / 2), sin(chi / 2));
  }
};

/// A phase w with tan(chi/2) = stretch tan(w/2). Below 1, it crowds points towards periapsis.
template <class Real>
struct Anomaly {
  Real stretch;

  struct Point {
    Real cos_half_chi, sin_half_chi, dchi_dw;
  };

  Point at(const Real& w) const {
    using std::cos, std::sin, std::sqrt;
    const Real c = cos(w / 2);
    const Real s = stretch * sin(w / 2);
    const Real norm = sqrt(c * c + s * s);
    return {c / norm, s / norm, stretch / (norm * norm)};
  }
};

/// The anomaly for integrals over time: the eccentric anomaly in the weak field, and denser in
/// the whirl near the separatrix. The trapezoid rule converges exponentially in it.
template <class Real>
Anomaly<Real> quadrature_anomaly(const Geodesic<Real>& geodesic) {
  using std::sqrt;
  const Real whirl = sqrt(geodesic.gap / (geodesic.gap + 4 * geodesic.e));
  return {sqrt(whirl * (1 + geodesic.e) / (1 - geodesic.e))};
}

/// Functions of the orbit are analytic for |Im w| below this, so their harmonic k in w falls as
/// exp(-k width). The singular points are the zeros of p - 6 - 2e cos(chi), of 1/r and of f.
double analytic_width(Orbit orbit, double stretch);

/// In units of 1/M.
struct Frequencies {
  double omega_r, omega_phi;
  /// (The chi mean of dphi/dt, less omega_phi) / e^2. It keeps its digits as e -> 0.
  double azimuthal_shift;
};

/// Throws std::domain_error unless the orbit is bound and stable.
/// Eqs. (2.10) and (2.11), in closed form.
Frequencies orbit_frequencies(Orbit orbit);

}  // namespace gsfdb
