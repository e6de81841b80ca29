// The force error of a change to an orbit's harmonics, fast enough for every node on opening.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "orbit/force_basis.hpp"

namespace gsfdb::detail {

/// A few phases between periapsis and apoapsis, with the cosines and sines of their multiples.
struct GaugePhases {
  /// Single precision is ample for the size of an error, and twice as fast.
  using Samples = std::array<float, 16>;

  /// `offset` moves each phase by that share of the way to the next.
  explicit GaugePhases(int harmonics, double offset = 0);

  std::vector<Samples> cosines, sines;
};

/// Phases between those with no offset. Any leading few of these sets are spread about evenly.
std::vector<GaugePhases> phases_between(int harmonics);

/// `force_error` of orbit/force_series.hpp, but sampled at fixed phases, so it may come out
/// somewhat low.
class ErrorGauge {
 public:
  /// `phases` must outlive the gauge.
  ErrorGauge(const GaugePhases& phases, Orbit orbit, std::span<const Harmonic> harmonics);

  /// The force error that adding `change` to the harmonics causes.
  double operator()(std::span<const Harmonic> change) const;
  /// The same for a change with narrow peaks, as the end of a long series has. It adds as many sets
  /// of `between` as the highest harmonic needs.
  double resolved(std::span<const Harmonic> change, std::span<const GaugePhases> between) const;

  /// How many of the pairs (1, 2), (3, 4), ... must stay, if dropping the rest may cause a force
  /// error of `allowed`.
  int pairs_needed(std::span<const Harmonic> harmonics, double allowed) const;

 private:
  using Samples = GaugePhases::Samples;
  using Parts = std::array<float, 4>;
  struct Sums {
    Samples radial_cons{}, radial_diss{}, torque_cons{}, torque_diss{};
  };

  /// The force's components per unit of each series, at one set of phases.
  struct Weights {
    Weights(const GaugePhases& phases, const ForceFrame<double>& frame);
    Samples t_per_radial, r_per_radial, t_per_torque;
  };

  static void add(const GaugePhases& phases, std::span<const Harmonic> harmonics, std::size_t first,
                  Sums& sums);
  static Parts largest_parts(const Weights& weights, const Sums& sums);
  double relative_size(const Weights& weights, const Sums& sums) const;

  const GaugePhases* phases_;
  ForceFrame<double> frame_;
  Weights weights_;
  Parts sizes_;
};

}  // namespace gsfdb::detail
