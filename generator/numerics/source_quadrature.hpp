// How many nodes a mode's source integral needs, and which n a multipole spreads over.
#pragma once

#include <vector>

#include "generator/numerics/orbit_samples.hpp"
#include "generator/numerics/parallel.hpp"

namespace gsfdb::generator {

class SourceQuadrature {
 public:
  explicit SourceQuadrature(Orbit orbit);

  const Trajectory<double>& trajectory() const { return trajectory_; }

  /// The nodes on half the orbit that integrate the modes `first_n` to `last_n` to `precision`.
  /// The integrand may hold an error function of `window_slope` ln r. Counts are rounded up to a
  /// few values, so that modes share their nodes.
  int node_count(int l, int m, int first_n, int last_n, double window_slope,
                 double precision) const {
    return node_count(l, m, first_n, last_n, window_slope, precision, nullptr);
  }

  /// Nodes for the same integral. A harmonic far above the particle's own angular velocity is
  /// excited only near periapsis, and farther out its integrand merely oscillates. Where that saves
  /// nodes, it is faded out smoothly. `taper` gets the factor of each node that is left.
  const PhasedSamples<Pack>& tapered_nodes(int l, int m, int first_n, int last_n,
                                           double window_slope, double precision,
                                           std::vector<double>& taper);

  /// Safe to call from several threads.
  const PhasedSamples<Pack>& nodes(int count);

  /// The n at which a mode keeps pace with the particle at apoapsis and at periapsis. A sum must
  /// cover both before small terms mean that it has converged.
  std::pair<int, int> stationary_range(int m) const;

  /// The n between which the spectrum of the waves may still rise. It vanishes as omega^l at
  /// omega = 0, and has humps on both sides: for a parabolic orbit, near 3 (m +- l) / 8 times
  /// dphi/dt at periapsis.
  std::pair<int, int> humps(int l, int m) const;

  /// dphi/dt at periapsis, over omega_r.
  double periapsis_rate() const;

  Pack frequencies(int m, int first_n) const {
    return from_lanes<Pack>([&](int k) { return trajectory_.omega(m, first_n + k); });
  }

 private:
  struct Taper;

  int node_count(int l, int m, int first_n, int last_n, double window_slope, double precision,
                 const Taper* taper) const;

  Trajectory<double> trajectory_;
  std::vector<OrbitSample<double>> survey_;
  double width_;
  SharedCache<PhasedSamples<Pack>> nodes_;
};

}  // namespace gsfdb::generator
