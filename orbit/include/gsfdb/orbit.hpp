// Bound geodesics of Schwarzschild, and the quantities that gsfdb gives for them. G = c = M = 1.
#pragma once

namespace gsfdb {

/// The geodesic r = p / (1 + e cos(chi)), with p in units of M.
struct Orbit {
  double p = 0;
  double e = 0;
};

/// p - 6 - 2e, the distance from the separatrix, in units of M.
constexpr double gap(Orbit orbit) { return orbit.p - 6 - 2 * orbit.e; }

/// The constants of a geodesic. Osburn et al. (2014), arXiv:1409.4419, Sec. II A.
struct OrbitConstants {
  double energy = 0;            ///< E, per unit mass.
  double angular_momentum = 0;  ///< L, per unit mass, in units of M.
  double omega_r = 0;           ///< Radial frequency in Schwarzschild time, in units of 1/M.
  double omega_phi = 0;         ///< Mean of dphi/dt, in units of 1/M.
};

/// Throws std::domain_error unless the orbit is bound and stable.
/// Eqs. (2.7), (2.10) and (2.11).
OrbitConstants orbit_constants(Orbit orbit);

/// Contravariant Schwarzschild components, in units of (mu/M)^2.
struct ForceVector {
  double t = 0;
  double r = 0;
  double phi = 0;
};

/// The Lorenz-gauge self-force at one point of an orbit, in units of (mu/M)^2.
struct Force {
  double t = 0;
  double r = 0;
  double phi = 0;
  ForceVector conservative;
  ForceVector dissipative;
  /// Estimated error of the worst part, relative to that part's largest value on the orbit.
  double error = 0;
};

/// Whether the force's averages are replaced with the Regge-Wheeler-Zerilli fluxes.
enum class ForceKind { hybrid, lorenz };

/// Harmonic n of the force along an orbit, in units of (mu/M)^2:
///   r^2 F^r             = sum of radial_cons cos(n chi) + radial_diss sin(n chi),
///   F_phi dtau / dchi   = sum of torque_cons sin(n chi) + torque_diss cos(n chi).
/// The second is dL/dchi per unit mu/M. F^t follows from orthogonality to the four-velocity.
/// The two parts are those of Eq. (2.34); their symmetry in chi is Eq. (2.38).
struct Harmonic {
  double radial_cons = 0;
  double radial_diss = 0;
  double torque_cons = 0;
  double torque_diss = 0;
};

/// Mean fluxes, positive: energy in units of (mu/M)^2, angular momentum in units of mu^2/M.
struct Fluxes {
  double energy = 0;
  double angular_momentum = 0;
  double energy_infinity = 0;
  double angular_momentum_infinity = 0;
  double energy_horizon = 0;
  double angular_momentum_horizon = 0;
  /// (energy - omega_phi angular_momentum) / e^2, kept apart because the subtraction loses all
  /// digits as e -> 0. It is finite at e = 0, and may have either sign.
  double eccentric_excess = 0;
  /// Estimated relative error of the worse of `energy` and `angular_momentum`.
  double error = 0;
};

}  // namespace gsfdb
