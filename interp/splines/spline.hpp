// Uniform B-splines on the unit square. A spline of degree n has n - 1 continuous derivatives, and
// each of its cells blends n + 1 coefficients along each axis.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "interp/splines/huge_pages.hpp"
#include "interp/splines/lanes.hpp"

namespace gsfdb::detail {

/// The degrees in use.
inline constexpr int quartic = 4;
inline constexpr int quintic = 5;

/// One for each knot of a cell, padded to whole registers.
template <int degree>
struct Weights : Lanes {};

/// The distance s = start + direction * t into a cell, from the side where a knot's B-spline is
/// smaller. In powers of s, one that fades out at the cell's edge keeps its relative accuracy.
template <int degree>
inline constexpr auto spline_distance = [] {
  struct {
    Weights<degree> start{}, direction{};
  } distance;
  for (int k = 0; k <= degree; ++k) {
    distance.start[k] = 2 * k < degree ? 1 : 0;
    distance.direction[k] = 2 * k < degree ? -1 : 1;
  }
  return distance;
}();

/// Polynomials in `spline_distance`: [power][knot].
template <int degree>
using SplineBasis = std::array<Weights<degree>, degree + 1>;

/// The B-splines that meet in a cell.
template <int degree>
inline constexpr auto spline_basis = [] {
  // De Boor's recurrence in powers of t, one degree at a time.
  SplineBasis<degree> basis{};
  basis[0][0] = 1;
  for (int n = 1; n <= degree; ++n) {
    const auto lower = basis;
    const auto at = [&](int power, int k) { return power < 0 || k < 0 ? 0 : lower[power][k]; };
    for (int power = 0; power <= n; ++power) {
      for (int k = 0; k <= n; ++k) {
        basis[power][k] = ((n - k) * at(power, k - 1) + at(power - 1, k - 1) +
                           (k + 1) * at(power, k) - at(power - 1, k)) /
                          n;
      }
    }
  }
  // The first B-splines mirror the last.
  for (Weights<degree>& terms : basis) {
    for (int k = 0; 2 * k < degree; ++k) terms[k] = terms[degree - k];
  }
  return basis;
}();

/// [0, 1] in equal cells. Cell c uses the coefficients from c on, which we call its knots.
template <int degree>
struct SplineAxis {
  int cells = 0;

  int knots() const { return cells + degree; }
  /// Where the B-spline of this knot peaks. The outermost lie outside [0, 1].
  double position(int knot) const { return (knot - (degree - 1) / 2.0) / cells; }
  /// The outer cells take in the round-off beyond the ends.
  int cell(double u) const { return std::clamp(static_cast<int>(u * cells), 0, cells - 1); }
};

/// The derivatives of `spline_basis` in t, in the same form.
template <int degree>
inline constexpr auto spline_basis_slopes = [] {
  SplineBasis<degree> slopes{};
  for (int power = 1; power <= degree; ++power) {
    for (int k = 0; k <= degree; ++k) {
      slopes[power - 1][k] =
          spline_distance<degree>.direction[k] * power * spline_basis<degree>[power][k];
    }
  }
  return slopes;
}();

/// The cell that holds a point, and the position within it.
struct CellPoint {
  int row, column;
  double t_x, t_y;
};

template <int degree>
class SplineCells {
 public:
  using Axis = SplineAxis<degree>;

  SplineCells() = default;
  SplineCells(Axis x, Axis y) : x_(x), y_(y) {}

  Axis x() const { return x_; }
  Axis y() const { return y_; }

  CellPoint locate(double x, double y) const {
    const int row = x_.cell(x);
    const int column = y_.cell(y);
    return {row, column, x * x_.cells - row, y * y_.cells - column};
  }

 private:
  Axis x_, y_;
};

/// A quintic spline of eight lanes.
class SplinePlane : public SplineCells<quintic> {
 public:
  SplinePlane() = default;
  SplinePlane(Axis x, Axis y) : SplineCells(x, y), coefficients_(x.knots() * y.knots()) {}

  Lanes& at(int i, int j) { return coefficients_[i * y().knots() + j]; }
  const Lanes& at(int i, int j) const { return coefficients_[i * y().knots() + j]; }
  /// All the coefficients, with knot (i, j) at i * y().knots() + j.
  std::span<Lanes> knots() { return coefficients_; }

 private:
  std::vector<Lanes> coefficients_;
};

/// The coefficients of one cell of a stack. Plane k of its knot (i, j) is
/// knots[i * row_length + j][k], so that a force reads a few long runs of memory.
struct CellView {
  const Lanes* const* knots;
  std::ptrdiff_t row_length;
  int planes;  ///< How many are not zero in this cell.
};

/// A stack of planes, each a quartic spline of eight lanes. Later planes may be cropped to a region
/// towards y = 1. Their coefficients are zero outside it, so they fade out as smoothly as any
/// other part of the spline.
class SplineStack : public SplineCells<quartic> {
 public:
  SplineStack() = default;
  /// `depths` says how many planes each knot needs, at i * y.knots() + j. It may keep more.
  SplineStack(Axis x, Axis y, const std::vector<int>& depths);
  // A copy would point into the original's coefficients.
  SplineStack(SplineStack&&) noexcept = default;
  SplineStack& operator=(SplineStack&&) noexcept = default;

  int planes() const { return std::ranges::max(kept_); }
  /// Knots (i, j) with j below this must stay zero.
  int first_kept(int plane, int i) const;
  Lanes& at(int plane, int i, int j) { return knots_[i * y().knots() + j][plane]; }

  CellView view(const CellPoint& at) const {
    const int corner = at.row * y().knots() + at.column;
    return {&knots_[corner], y().knots(), cell_depths_[corner]};
  }

 private:
  std::vector<Lanes, HugePageAllocator<Lanes>> coefficients_;
  // These are by knot, and a cell goes by its first knot.
  std::vector<Lanes*> knots_;
  std::vector<int> kept_, cell_depths_;
};

}  // namespace gsfdb::detail
