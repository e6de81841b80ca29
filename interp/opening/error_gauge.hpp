// The force error of a change to an orbit's harmonics, fast enough for every node on opening.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb::detail {

/// A few phases between periapsis and apoapsis, with the cosines and sines of their multiples.
struct GaugePhases {
  /// Single precision is ample for the size of an error, and twice as fast.
  using Samples = std::array<float, 16>;

  explicit GaugePhases(int harmonics);

  std::vector<Samples> cosines, sines;
};

/// `force_error` of orbit/force_series.hpp, but sampled at fixed phases, so it may come out
/// somewhat low.
class ErrorGauge {
 public:
  /// `phases` must outlive the gauge.
  ErrorGauge(const GaugePhases& phases, Orbit orbit, std::span<const Harmonic> harmonics);

  /// The force error that adding `change` to the harmonics causes.
  double operator()(std::span<const Harmonic> change) const;

  /// How many of the pairs (1, 2), (3, 4), ... must stay, if dropping the rest may cause a force
  /// error of `allowed`.
  int pairs_needed(std::span<const Harmonic> harmonics, double allowed) const;

 private:
  using Samples = GaugePhases::Samples;
  using Parts = std::array<float, 4>;
  struct Sums {
    Samples radial_cons{}, radial_diss{}, torque_cons{}, torque_diss{};
  };

  void add(std::span<const Harmonic> harmonics, std::size_t first, Sums& sums) const;
  Parts largest_parts(const Sums& sums) const;
  double relative_size(const Sums& sums) const;

  const GaugePhases* phases_;
  Samples t_per_radial_, r_per_radial_, t_per_torque_;
  Parts sizes_;
};

}  // namespace gsfdb::detail
