// The points of the orbit at which the force is computed, and its harmonics from those values.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "generator/numerics/orbit_samples.hpp"

namespace gsfdb::generator {

/// The parts of the force at each field point, on the outward half of the orbit.
enum ForcePart { t_cons, t_diss, r_cons, r_diss };
using SampledForce = std::vector<std::array<double, 4>>;

/// The points are even in a phase that balances the force's two nearest singularities, so far
/// fewer are needed than the force has harmonics in chi.
class FieldPoints {
 public:
  FieldPoints(const Trajectory<double>& trajectory, int count);

  /// A first guess at the count for this force error.
  static int count_for(Orbit orbit, double tolerance);

  int size() const { return static_cast<int>(samples_.size()); }
  const std::vector<OrbitSample<double>>& samples() const { return samples_; }

  /// The harmonics in chi, as many as could matter in doubles, up to what a database can hold.
  std::vector<Harmonic> harmonics(const SampledForce& force) const;

  /// The force error that comes from having only these points.
  double sampling_error(const SampledForce& force) const;

  /// The force error of these harmonics at the field points.
  double mismatch(const std::vector<Harmonic>& harmonics, const SampledForce& force) const;

 private:
  std::vector<Harmonic> phase_series(const SampledForce& force) const;
  std::vector<Harmonic> in_chi(const std::vector<Harmonic>& series) const;

  Geodesic<double> geodesic_;
  Anomaly<double> anomaly_;
  std::vector<OrbitSample<double>> samples_;
};

SampledForce sum_of(std::span<const SampledForce> forces);

/// The force error of `trial`, judged at the field points.
double sampled_error(const SampledForce& trial, const SampledForce& truth);

}  // namespace gsfdb::generator
