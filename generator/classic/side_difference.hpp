// The classic method's error estimate: the regularized force must be the same on both sides of the
// particle. Osburn et al. (2014), arXiv:1409.4419, Secs. II E and IV. M = mu = 1.
#pragma once

#include <vector>

#include "generator/lorenz/scalar_modes.hpp"
#include "generator/lorenz/scales.hpp"

namespace gsfdb::generator::classic {

class SideDifference {
 public:
  SideDifference(const FieldPoints& points, ForceScales scales)
      : points_(points), scales_(scales), modes_(points) {}

  /// Takes the outer field less the inner for the multipoles that complete the scalar mode l - 3,
  /// which rises from 0. Returns the difference between the two regularized forces in that mode, as
  /// a share of the force.
  double add(int l, const std::vector<Multipole>& differences);

 private:
  const FieldPoints& points_;
  ForceScales scales_;
  ScalarModes modes_;
};

}  // namespace gsfdb::generator::classic
