#include "interp/opening/force_nodes.hpp"

#include <algorithm>
#include <cmath>

#include "interp/opening/build_even_plane.hpp"
#include "interp/serving/force_table.hpp"
#include "interp/serving/scaling.hpp"

namespace gsfdb::detail {
namespace {

/// It leaves `harmonics` and `error` unset.
std::vector<ScaledNode> scaled_nodes(const store::Chart& chart, store::GridShape shape) {
  const std::vector<double> ys = chebyshev_nodes(shape.along_e);
  std::vector<ScaledNode> nodes;
  nodes.reserve(shape.size());
  for (const Orbit orbit : store::node_orbits(chart, shape)) {
    const Scales scales(orbit.p, orbit.e);
    const std::array<double, 4> w = scales.waves(ys[nodes.size() % ys.size()]);
    nodes.push_back(
        {orbit, {}, 0, scales.torque_diss, w, {1 / w[0], 1 / w[1], 1 / w[2], 1 / w[3]}});
  }
  return nodes;
}

void scale_means(std::span<const ScaledNode> nodes, NodeValues& values) {
  values.assign(nodes.size(), {});
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Harmonic& mean = nodes[index].harmonics[0];
    values[index][lane::radial_mean] = mean.radial_cons;
    values[index][lane::torque_mean] = mean.torque_diss / nodes[index].torque_scale;
  }
}

void scale_waves(std::span<const ScaledNode> nodes, int pair, NodeValues& values) {
  values.assign(nodes.size(), {});
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    // Each node's harmonics lie apart, and waiting for them would take most of the time.
    const auto& ahead = nodes[std::min(index + 16, nodes.size() - 1)].harmonics;
    if (2 * pair + 2 < std::ssize(ahead)) __builtin_prefetch(&ahead[2 * pair + 2].torque_diss);
    const auto& harmonics = nodes[index].harmonics;
    double* lanes = values[index].data();
    for (int n = 2 * pair + 1; n <= 2 * pair + 2 && n < std::ssize(harmonics); ++n, lanes += 4) {
      const Harmonic& h = harmonics[n];
      const auto& w = nodes[index].inverse_wave_scales;
      store_four(lanes, {h.radial_cons * w[0], h.radial_diss * w[1], h.torque_cons * w[2],
                         h.torque_diss * w[3]});
    }
  }
}

/// Of the dipole nodes along one side, the one that is this force node.
int middle(int node, int factor) { return node * factor + factor / 2; }

/// Moves `tail` away from zero, by the largest of `line` around this force node.
void widen(Lanes& tail, const NodeValues& line, int node, int factor) {
  Lanes largest{};
  for (const Lanes& around : std::span(line).subspan(node * factor, factor)) {
    for (int lane = 0; lane < 8; ++lane)
      largest[lane] = std::max(largest[lane], std::abs(around[lane]));
  }
  for (int lane = 0; lane < 8; ++lane) tail[lane] += std::copysign(largest[lane], tail[lane]);
}

}  // namespace

ForceNodes::ForceNodes(const store::Contents& contents, const DipoleNodes& dipoles)
    : factor_(contents.dipole_factor),
      along_e_(contents.force_shape.along_e),
      dipole_harmonics_(dipoles.known()),
      force_nodes_(scaled_nodes(contents.chart, contents.force_shape)),
      dipole_nodes_(
          scaled_nodes(contents.chart, store::dipole_shape(contents.force_shape, factor_))) {
  for (std::size_t index = 0; index < force_nodes_.size(); ++index) {
    force_nodes_[index].harmonics = contents.forces[index].harmonics;
    force_nodes_[index].error = contents.forces[index].error;
  }
  for (std::size_t index = 0; index < dipole_nodes_.size(); ++index) {
    dipole_nodes_[index].harmonics = dipoles.harmonics()[index];
  }
}

void ForceNodes::load_means() {
  scale_means(force_nodes_, rest_);
  scale_means(dipole_nodes_, dipole_);
  subtract_dipole();
}

void ForceNodes::load_waves(int pair) {
  scale_waves(force_nodes_, pair, rest_);
  dipole_.clear();
  if (2 * pair + 2 < dipole_harmonics_) scale_waves(dipole_nodes_, pair, dipole_);
  subtract_dipole();
}

void ForceNodes::subtract_dipole() {
  if (dipole_.empty()) return;
  for (int index = 0; index < std::ssize(rest_); ++index) {
    const int i = middle(index / along_e_, factor_.along_p);
    const int j = middle(index % along_e_, factor_.along_e);
    add_scaled(rest_[index], -1, dipole_[i * along_e_ * factor_.along_e + j]);
  }
}

const NodeValues& ForceNodes::highest_degrees(const ForceGrids<quintic>& grids) {
  using enum Roughness;
  grids.rest.highest_degrees(rest_, rest_roughness(factor_.along_p),
                             rest_roughness(factor_.along_e), tail_);
  if (dipole_.empty()) return tail_;
  // The lines through the force nodes are enough to find the dipole's.
  const int along_p = static_cast<int>(tail_.size()) / along_e_;
  NodeValues line;
  for (int j = 0; j < along_e_; ++j) {
    grids.dipole.highest_along_x(dipole_, middle(j, factor_.along_e), kinked, line);
    for (int i = 0; i < along_p; ++i) widen(tail_[i * along_e_ + j], line, i, factor_.along_p);
  }
  for (int i = 0; i < along_p; ++i) {
    grids.dipole.highest_along_y(dipole_, middle(i, factor_.along_p), kinked, line);
    for (int j = 0; j < along_e_; ++j) widen(tail_[i * along_e_ + j], line, j, factor_.along_e);
  }
  return tail_;
}

}  // namespace gsfdb::detail
