// The force on its nodes, with its leading behaviour divided out, a plane at a time.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "interp/opening/dipole_nodes.hpp"
#include "interp/splines/resampler.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// A node of the force grid or the dipole grid, with the factors of `Scales`.
struct ScaledNode {
  Orbit orbit;
  std::span<const Harmonic> harmonics;
  double error;  ///< The solver's estimate, on the force grid.
  double torque_scale;
  std::array<double, 4> wave_scales, inverse_wave_scales;
};

/// From the force grid and from the dipole grid, to one spline.
template <int degree>
struct ForceGrids {
  Resampler<degree> rest, dipole;
};

/// One plane of values, split into the dipole on its dense grid and the smooth rest on the force
/// grid. The served spline is the sum of the two polynomials. With no dipole, all is in the rest.
/// Every plane reuses the same buffers, since fresh memory would cost more than the arithmetic.
class ForceNodes {
 public:
  /// `dipoles` stand in for those of `contents`. Both must outlive this object.
  ForceNodes(const store::Contents& contents, const DipoleNodes& dipoles);

  /// Those of the force grid.
  std::span<const ScaledNode> nodes() const { return force_nodes_; }

  /// Harmonic 0, in its lanes of `ForceTable::means`.
  void load_means();
  /// Harmonics 2 pair + 1 and 2 pair + 2. Those that the solver left out count as zero.
  void load_waves(int pair);

  /// `Resampler::to_rows` of both parts, for the first `count` rows of knots.
  template <int degree>
  void make_rows(const ForceGrids<degree>& grids, int count) {
    grids.rest.to_rows(rest_, count, rest_rows_);
    if (!dipole_.empty()) grids.dipole.to_rows(dipole_, count, dipole_rows_);
  }

  /// `Resampler::to_knots` of the sum of both parts, after `make_rows`.
  template <int degree>
  void to_knots(const ForceGrids<degree>& grids, int i, int first, Lanes* knots) {
    grids.rest.to_knots(rest_rows_, i, first, knots);
    if (dipole_.empty()) return;
    dipole_knots_.resize(grids.dipole.y().knots());
    grids.dipole.to_knots(dipole_rows_, i, first, dipole_knots_.data());
    for (int j = first; j < std::ssize(dipole_knots_); ++j)
      add_scaled(knots[j], 1, dipole_knots_[j]);
  }

  /// At each force node, the highest degrees of the rest, widened by the largest of the dipole's
  /// on the nodes around it. The result holds until the next call.
  const NodeValues& highest_degrees(const ForceGrids<quintic>& grids);

 private:
  void subtract_dipole();

  store::GridShape factor_;
  int along_e_;
  int dipole_harmonics_;  ///< Those that every dipole node knows.
  std::vector<ScaledNode> force_nodes_, dipole_nodes_;
  NodeValues rest_, dipole_, rest_rows_, dipole_rows_, dipole_knots_, tail_;
};

}  // namespace gsfdb::detail
