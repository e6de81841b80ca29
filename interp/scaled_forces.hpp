// The force on the nodes of one grid, with its leading behaviour divided out, a plane at a time.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "interp/resampler.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

class ScaledForces {
 public:
  struct Node {
    Orbit orbit;
    double torque_scale;
    std::array<double, 4> wave_scales;
  };

  /// `forces` must outlive this object.
  ScaledForces(const store::Chart& chart, store::GridShape shape,
               std::span<const store::ForceNode> forces);

  const std::vector<Node>& nodes() const { return nodes_; }

  /// Harmonic 0, in its lanes of `Tables::means`.
  NodeValues means() const;
  /// Harmonics 2 pair + 1 and 2 pair + 2. Those that the solver left out count as zero.
  NodeValues waves(int pair) const;

 private:
  std::span<const store::ForceNode> forces_;
  std::vector<Node> nodes_;
};

/// A plane of values, split into the dipole on its dense grid and the smooth rest on the force
/// grid. The served spline is the sum of the two polynomials. With no dipole, all is in the rest.
class SplitPlane {
 public:
  SplitPlane(const store::Contents& contents, NodeValues total, NodeValues dipole);

  template <int order>
  void resample(const Resampler<order>& coarse, const Resampler<order>& dense,
                SplineStack<order>& stack, int plane) const {
    coarse.add_spline(rest_, stack, plane);
    if (!dipole_.empty()) dense.add_spline(dipole_, stack, plane);
  }

  /// At each force node, the highest degrees of the rest, widened by the largest of the dipole's
  /// on the nodes around it.
  template <int order>
  NodeValues highest_degrees(const Resampler<order>& coarse, const Resampler<order>& dense) const {
    using enum Roughness;
    NodeValues tail = coarse.highest_degrees(rest_, factor_ > 1 ? smooth : kinked, kinked);
    if (!dipole_.empty()) widen(tail, dense.highest_degrees(dipole_, kinked, kinked));
    return tail;
  }

 private:
  /// Dipole node k, from 0 to the factor, of those around a force node.
  int dipole_index(int index, int k) const {
    return (index / along_e_ * factor_ + k) * along_e_ + index % along_e_;
  }
  void widen(NodeValues& tail, const NodeValues& dipole_tail) const;

  int factor_, along_e_;
  NodeValues rest_, dipole_;
};

}  // namespace gsfdb::detail
