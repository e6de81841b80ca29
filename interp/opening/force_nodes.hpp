// The force on its nodes, with its leading behaviour divided out, a plane at a time.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "interp/splines/resampler.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// A node of the force grid or the dipole grid, with the factors of `Scales`.
struct ScaledNode {
  Orbit orbit;
  const store::ForceNode* data;
  double torque_scale;
  std::array<double, 4> wave_scales, inverse_wave_scales;
};

/// The node's z1, as it is interpolated.
double scaled_redshift(const ScaledNode& node);

/// One plane of values, split into the dipole on its dense grid and the smooth rest on the force
/// grid. The served spline is the sum of the two polynomials. With no dipole, all is in the rest.
/// Every plane reuses the same buffers, since fresh memory would cost more than the arithmetic.
class ForceNodes {
 public:
  /// `contents` must outlive this object.
  explicit ForceNodes(const store::Contents& contents);

  /// Those of the force grid.
  std::span<const ScaledNode> nodes() const { return force_nodes_; }

  /// Harmonic 0, alpha and the redshift, in their lanes of the tables.
  void load_means();
  /// Harmonics 2 pair + 1 and 2 pair + 2. Those that the solver left out count as zero.
  void load_waves(int pair);

  /// `Resampler::add_rows` of both parts. The result holds until the next call.
  template <int degree>
  const NodeValues& rows(const Resampler<degree>& coarse, const Resampler<degree>& dense,
                         int count) {
    rows_.assign(count * along_e_, {});
    coarse.add_rows(rest_, rows_);
    if (!dipole_.empty()) dense.add_rows(dipole_, rows_);
    return rows_;
  }

  /// At each force node, the highest degrees of the rest, widened by the largest of the dipole's
  /// on the nodes around it. The result holds until the next call.
  const NodeValues& highest_degrees(const Resampler<quintic>& coarse,
                                    const Resampler<quintic>& dense);

 private:
  /// Dipole node k, from 0 to the factor, of those around a force node.
  int dipole_index(int index, int k) const {
    return (index / along_e_ * factor_ + k) * along_e_ + index % along_e_;
  }
  void subtract_dipole();

  bool has_redshift_;
  int factor_, along_e_;
  std::vector<ScaledNode> force_nodes_, dipole_nodes_;
  NodeValues rest_, dipole_, rows_, tail_, dipole_tail_;
};

}  // namespace gsfdb::detail
