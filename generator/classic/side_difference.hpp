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

  /// Takes the outer field less the inner for odd parity at l and even parity at l - 1, with l
  /// rising from 1. Returns the difference between the two regularized forces of Eq. (2.31) in the
  /// scalar mode that this l completes, as a share of the force.
  double add(int l, const std::vector<Multipole>& differences);

 private:
  const FieldPoints& points_;
  ForceScales scales_;
  ScalarModes modes_;
};

}  // namespace gsfdb::generator::classic
