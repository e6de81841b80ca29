#include "interp/opening/force_errors.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/secular.hpp"

namespace gsfdb::detail {
namespace {

/// Dropped harmonics may never cause a larger error than this.
constexpr double dropped_limit = 2e-6;

/// Enough for the longest series, in whole pairs.
int harmonics_to_gauge(std::span<const ScaledNode> nodes) {
  int pairs = least_pairs;
  for (const ScaledNode& node : nodes) {
    pairs = std::max(pairs, static_cast<int>(node.harmonics.size()) / 2);
  }
  return 2 * pairs + 1;
}

}  // namespace

ForceErrors::ForceErrors(std::span<const ScaledNode> nodes, double dropped_factor)
    : nodes_(nodes),
      phases_(harmonics_to_gauge(nodes)),
      phases_between_(phases_between(harmonics_to_gauge(nodes))) {
  gauges_.reserve(nodes.size());
  tails_.reserve(nodes.size());
  for (const ScaledNode& node : nodes) {
    gauges_.emplace_back(phases_, node.orbit, node.harmonics);
    const double allowed = std::min(dropped_limit, dropped_factor * node.error);
    pairs_.push_back(std::max(least_pairs, gauges_.back().pairs_needed(node.harmonics, allowed)));
    tails_.emplace_back(std::max<std::size_t>(node.harmonics.size(), 2 * least_pairs));
  }
}

void ForceErrors::set_mean_tail(const NodeValues& tail) {
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    tails_[index][0] = {.radial_cons = tail[index][lane::radial_mean],
                        .torque_diss = tail[index][lane::torque_mean] * nodes_[index].torque_scale};
  }
}

void ForceErrors::set_wave_tail(int pair, const NodeValues& tail) {
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const auto& w = nodes_[index].wave_scales;
    const double* lane = tail[index].data();
    for (int n = 2 * pair + 1; n <= 2 * pair + 2 && n < std::ssize(tails_[index]); ++n, lane += 4) {
      tails_[index][n] = {lane[0] * w[0], lane[1] * w[1], lane[2] * w[2], lane[3] * w[3]};
    }
  }
}

ForceErrors::Totals ForceErrors::totals(const ForceTable& table) const {
  Totals errors;
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    errors.solver.push_back(nodes_[index].error);
    errors.interpolation.push_back(polynomial_error(index) +
                                   std::max(serving_error(index, table), dropping_error(index)));
  }
  return errors;
}

double ForceErrors::polynomial_error(std::size_t index) const {
  const Orbit orbit = nodes_[index].orbit;
  std::vector<Harmonic> tail = tails_[index];
  // The hybrid force passes errors of the torque on to one radial coefficient.
  const double passed_on =
      balancing_radial_sine(force_frame(Geodesic(orbit.p, orbit.e)), 0.0,
                            {tail[1].torque_diss, tail[2].torque_diss, tail[3].torque_diss});
  if (std::abs(passed_on) > std::abs(tail[1].radial_diss)) tail[1].radial_diss = passed_on;
  return tail_factor * gauges_[index](tail);
}

// The distance of the served force from the node. That takes in the spline, the dropped harmonics,
// and the hybrid correction, which would vanish for exact data.
double ForceErrors::serving_error(std::size_t index, const ForceTable& table) const {
  const std::span<const Harmonic> exact = nodes_[index].harmonics;
  std::vector<Harmonic> miss = table.harmonics(nodes_[index].orbit, ForceKind::hybrid);
  miss.resize(std::max(miss.size(), exact.size()));
  for (std::size_t n = 0; n < exact.size(); ++n) {
    miss[n].radial_cons -= exact[n].radial_cons;
    miss[n].radial_diss -= exact[n].radial_diss;
    miss[n].torque_cons -= exact[n].torque_cons;
    miss[n].torque_diss -= exact[n].torque_diss;
  }
  return gauges_[index](miss);
}

// Harmonics fade out over a few cells, so a node may still be served those that the orbits beside
// it have lost. This is what it costs to lose all that the node does not need.
double ForceErrors::dropping_error(std::size_t index) const {
  const std::span<const Harmonic> exact = nodes_[index].harmonics;
  std::vector<Harmonic> dropped(exact.size());
  for (std::size_t n = 2 * pairs_[index] + 1; n < exact.size(); ++n) dropped[n] = exact[n];
  return gauges_[index].resolved(dropped, phases_between_);
}

}  // namespace gsfdb::detail
