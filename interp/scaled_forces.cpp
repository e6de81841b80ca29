#include "interp/scaled_forces.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/tables.hpp"

namespace gsfdb::detail {

ScaledForces::ScaledForces(const store::Chart& chart, store::GridShape shape,
                           std::span<const store::ForceNode> forces)
    : forces_(forces) {
  nodes_.reserve(forces.size());
  for (int index = 0; index < shape.size(); ++index) {
    const Orbit orbit = store::node_orbit(chart, shape, index);
    const Scales scales(orbit.p, orbit.e);
    const double y = store::chebyshev_node(index % shape.along_e, shape.along_e);
    nodes_.push_back({orbit, scales.torque_diss, scales.waves(y)});
  }
}

NodeValues ScaledForces::means() const {
  NodeValues values(nodes_.size());
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const Harmonic& mean = forces_[index].harmonics[0];
    values[index][lane::radial_mean] = mean.radial_cons;
    values[index][lane::torque_mean] = mean.torque_diss / nodes_[index].torque_scale;
  }
  return values;
}

NodeValues ScaledForces::waves(int pair) const {
  NodeValues values(nodes_.size());
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const auto& harmonics = forces_[index].harmonics;
    const auto& w = nodes_[index].wave_scales;
    double* lane = values[index].data();
    for (int n = 2 * pair + 1; n <= 2 * pair + 2 && n < std::ssize(harmonics); ++n) {
      *lane++ = harmonics[n].radial_cons / w[0];
      *lane++ = harmonics[n].radial_diss / w[1];
      *lane++ = harmonics[n].torque_cons / w[2];
      *lane++ = harmonics[n].torque_diss / w[3];
    }
  }
  return values;
}

SplitPlane::SplitPlane(const store::Contents& contents, NodeValues total, NodeValues dipole)
    : factor_(contents.dipole_factor),
      along_e_(contents.force_shape.along_e),
      rest_(std::move(total)),
      dipole_(std::move(dipole)) {
  if (dipole_.empty()) return;
  for (int index = 0; index < std::ssize(rest_); ++index) {
    const Lanes& own = dipole_[dipole_index(index, factor_ / 2)];
    for (int lane = 0; lane < 8; ++lane) rest_[index][lane] -= own[lane];
  }
}

void SplitPlane::widen(NodeValues& tail, const NodeValues& dipole_tail) const {
  for (int index = 0; index < std::ssize(tail); ++index) {
    for (int lane = 0; lane < 8; ++lane) {
      double largest = 0;
      for (int k = 0; k < factor_; ++k) {
        largest = std::max(largest, std::abs(dipole_tail[dipole_index(index, k)][lane]));
      }
      tail[index][lane] += std::copysign(largest, tail[index][lane]);
    }
  }
}

}  // namespace gsfdb::detail
