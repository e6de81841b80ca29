// The force of one tensor multipole, split into scalar multipoles l'.
// Osburn et al. (2014), arXiv:1409.4419, Sec. II E. M = mu = 1.
#pragma once

#include <array>
#include <vector>

#include "generator/lorenz/multipole.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::generator {

/// Contravariant components.
struct RadialPlaneForce {
  double t = 0;
  double r = 0;
};

/// What the particle feels of a field.
struct ParticleTerms {
  RadialPlaneForce force;
  double potential = 0;  ///< H = p_ab u^a u^b / 2, whose mean gives the redshift.
};

/// Eq. (2.33), by Gauss-Legendre quadrature in place of the coupling coefficients.
class ScalarProjection {
 public:
  /// A tensor multipole l feeds the scalar ones from l - reach to l + reach.
  static constexpr int reach = 3;
  using Shares = std::array<ParticleTerms, 2 * reach + 1>;

  ScalarProjection(int l, int m);

  /// The terms for a particle at `x`, by l' - l + reach. They are extended off the
  /// worldline with constant u^a, as the regularization parameters assume.
  Shares operator()(const GeodesicPoint<double>& x, const PointField& field) const;

  /// A Gauss-Legendre node in cos(theta), with the harmonics of Martel and Poisson (gr-qc/0502028)
  /// there: Y and Y_A, Y_AB for even parity, or X_A, X_AB for odd.
  struct Node {
    double sin_theta, cos_theta;
    double scalar;
    std::complex<double> theta, phi, theta_phi, phi_phi;
    std::array<double, 2 * reach + 1> weights;
  };

 private:
  int m_;
  bool even_;
  std::vector<Node> nodes_;
};

}  // namespace gsfdb::generator
