// The modes of the singular force. Osburn et al. (2014), arXiv:1409.4419, Sec. II E. M = mu = 1.
#pragma once

#include <array>

#include "generator/lorenz/projection.hpp"

namespace gsfdb::generator {

/// 1 / prod_{i=1..k} ((l' + 1/2)^2 - i^2). For k > 0 its sum over all l' is zero.
/// These are the denominators of Eq. (2.30).
double singular_shape(int k, int scalar_l);

class SingularForce {
 public:
  explicit SingularForce(const GeodesicPoint<double>& x);

  /// The terms F[0], F[2] and F[4]. F[-1] drops out of the mean of the two sides.
  /// With them come H[0], H[2] and H[4] of the potential.
  ParticleTerms mode(int scalar_l) const;

 private:
  std::array<ParticleTerms, 3> parameters_{};
};

}  // namespace gsfdb::generator
