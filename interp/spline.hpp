// Uniform quintic B-splines on the unit square. They know nothing of orbits.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "interp/kernels.hpp"

namespace gsfdb::detail {

/// [0, 1] in equal cells. Cell c uses the coefficients c to c + 5, which we call its knots.
struct SplineAxis {
  int cells = 0;

  int knots() const { return cells + spline_order - 1; }
  /// Where the B-spline of this knot peaks. The outermost lie outside [0, 1].
  double position(int knot) const { return (knot - 2.0) / cells; }
  /// The outer cells take in the round-off beyond the ends.
  int cell(double u) const { return std::clamp(static_cast<int>(u * cells), 0, cells - 1); }

  SplineWeights weights(int cell, double u) const {
    const double t = u * cells - cell;
    const double t2 = t * t;
    SplineWeights w;
    for (int k = 0; k < spline_order; ++k) {
      w[k] = ((basis[0][k] + t * basis[1][k]) +
              t2 * ((basis[2][k] + t * basis[3][k]) + t2 * (basis[4][k] + t * basis[5][k]))) *
             (1.0 / 120);
    }
    return w;
  }

  /// The derivatives of `weights` in u.
  SplineWeights slopes(int cell, double u) const;

 private:
  /// 120 times the coefficient of each power of the position within the cell.
  static constexpr std::array<SplineWeights, spline_order> basis{{{1, 26, 66, 26, 1, 0},
                                                                  {-5, -50, 0, 50, 5, 0},
                                                                  {10, 20, -60, 20, 10, 0},
                                                                  {-10, 20, 0, -20, 10, 0},
                                                                  {5, -20, 30, -20, 5, 0},
                                                                  {-1, 5, -10, 10, -5, 1}}};
};

/// A stack of planes, each a spline of eight lanes. Later planes may be cropped to a region
/// towards y = 1. Their coefficients are zero outside it, so they fade out as smoothly as any
/// other part of the spline: with four continuous derivatives.
class SplineStack {
 public:
  SplineStack() = default;
  /// `depths` says how many planes each knot needs, at i * y.knots() + j. It may keep more.
  SplineStack(SplineAxis x, SplineAxis y, const std::vector<int>& depths);

  SplineAxis x() const { return x_; }
  SplineAxis y() const { return y_; }
  int planes() const { return static_cast<int>(first_kept_.size()) / x_.knots(); }

  /// Knots (i, j) with j below this must stay zero.
  int first_kept(int plane, int i) const { return first_kept_[plane * x_.knots() + i]; }
  Lanes& at(int plane, int i, int j) {
    return coefficients_[row_starts_[plane * x_.knots() + i] + j];
  }

  /// How many planes are not zero in this cell.
  int depth(int row, int column) const { return cell_depths_[row * y_.cells + column]; }
  CellView view(int row, int column, int first_plane, int planes) const {
    return {coefficients_.data(), &row_starts_[first_plane * x_.knots() + row], x_.knots(), column,
            planes};
  }

 private:
  SplineAxis x_, y_;
  std::vector<Lanes> coefficients_;
  std::vector<int> row_starts_;  ///< Where knot (i, 0) of each plane would be, if it were stored.
  std::vector<int> first_kept_;
  std::vector<int> cell_depths_;
};

}  // namespace gsfdb::detail
