// The error of the served force near each node of the force grid, and the harmonics worth serving.
#pragma once

#include <span>
#include <vector>

#include "interp/opening/error_gauge.hpp"
#include "interp/opening/force_nodes.hpp"
#include "interp/serving/force_table.hpp"

namespace gsfdb::detail {

class ForceErrors {
 public:
  /// `nodes` must outlive this object. Dropped harmonics may cause an error of `dropped_factor`
  /// times the solver's own estimate.
  ForceErrors(std::span<const ScaledNode> nodes, double dropped_factor);
  ForceErrors(const ForceErrors&) = delete;

  /// For each node, how many of the pairs (1, 2), (3, 4), ... of harmonics must be served.
  std::vector<double> pairs_needed() const { return {pairs_.begin(), pairs_.end()}; }

  /// These take in the highest degrees of each plane of `ForceNodes`.
  void set_mean_tail(const NodeValues& tail);
  void set_wave_tail(int pair, const NodeValues& tail);

  /// For each node, the solver's error, and that of the polynomial and of serving from `table`.
  struct Totals {
    std::vector<double> solver, interpolation;
  };
  Totals totals(const ForceTable& table) const;

 private:
  double polynomial_error(std::size_t index) const;
  double serving_error(std::size_t index, const ForceTable& table) const;
  double dropping_error(std::size_t index) const;

  std::span<const ScaledNode> nodes_;
  GaugePhases phases_;
  std::vector<GaugePhases> phases_between_;
  std::vector<ErrorGauge> gauges_;
  std::vector<int> pairs_;
  std::vector<std::vector<Harmonic>> tails_;
};

}  // namespace gsfdb::detail
