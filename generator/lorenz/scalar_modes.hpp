// The scalar multipoles l' of the force and of the potential, gathered from tensor multipoles.
#pragma once

#include <span>
#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/regularization.hpp"

namespace gsfdb::generator {

class ScalarModes {
 public:
  explicit ScalarModes(const FieldPoints& points) : points_(points) {}

  void add(std::span<const Multipole> multipoles, int threads);

  /// Subtracts the singular field from the mode l', which `add` must have fed.
  void regularize(int scalar_l);

  /// From l' = 0 to the highest that has been fed.
  std::span<const SampledForce> force() const { return force_; }
  /// The time-symmetric part of H at each field point. The rest has no mean.
  std::span<const std::vector<double>> potential() const { return potential_; }

 private:
  const FieldPoints& points_;
  std::vector<SingularForce> singular_;
  std::vector<SampledForce> force_;
  std::vector<std::vector<double>> potential_;
};

}  // namespace gsfdb::generator
