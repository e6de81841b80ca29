// Uniform B-splines on the unit square. They know nothing of orbits. A spline of order n is made
// of polynomials with n terms, and has n - 2 continuous derivatives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "interp/huge_pages.hpp"
#include "interp/simd.hpp"

namespace gsfdb::detail {

/// The orders in use.
inline constexpr int quartic = 5;
inline constexpr int quintic = 6;

/// One for each knot of a cell, padded to whole registers.
template <int order>
struct Weights : Lanes {};

/// The distance s = start + direction * t into a cell, from the side where a knot's B-spline is
/// smaller. In powers of s, one that fades out at the cell's edge keeps its relative accuracy.
template <int order>
inline constexpr auto spline_distance = [] {
  struct {
    Weights<order> start{}, direction{};
  } distance;
  for (int k = 0; k < order; ++k) {
    distance.start[k] = k < order / 2 ? 1 : 0;
    distance.direction[k] = k < order / 2 ? -1 : 1;
  }
  return distance;
}();

/// Polynomials in `spline_distance`: [power][knot].
template <int order>
using SplineBasis = std::array<Weights<order>, order>;

/// The B-splines that meet in a cell.
template <int order>
inline constexpr auto spline_basis = [] {
  // De Boor's recurrence in powers of t, one degree at a time.
  SplineBasis<order> basis{};
  basis[0][0] = 1;
  for (int degree = 1; degree < order; ++degree) {
    const auto lower = basis;
    const auto at = [&](int power, int k) { return power < 0 || k < 0 ? 0 : lower[power][k]; };
    for (int power = 0; power <= degree; ++power) {
      for (int k = 0; k <= degree; ++k) {
        basis[power][k] = ((degree - k) * at(power, k - 1) + at(power - 1, k - 1) +
                           (k + 1) * at(power, k) - at(power - 1, k)) /
                          degree;
      }
    }
  }
  // The first B-splines mirror the last.
  for (Weights<order>& terms : basis) {
    for (int k = 0; k < order / 2; ++k) terms[k] = terms[order - 1 - k];
  }
  return basis;
}();

/// [0, 1] in equal cells. Cell c uses the coefficients from c on, which we call its knots.
template <int order>
struct SplineAxis {
  int cells = 0;

  int knots() const { return cells + order - 1; }
  /// Where the B-spline of this knot peaks. The outermost lie outside [0, 1].
  double position(int knot) const { return (knot + 1 - order / 2.0) / cells; }
  /// The outer cells take in the round-off beyond the ends.
  int cell(double u) const { return std::clamp(static_cast<int>(u * cells), 0, cells - 1); }
};

/// The derivatives of `spline_basis` in t, in the same form.
template <int order>
inline constexpr auto spline_basis_slopes = [] {
  SplineBasis<order> slopes{};
  for (int power = 1; power < order; ++power) {
    for (int k = 0; k < order; ++k) {
      slopes[power - 1][k] =
          spline_distance<order>.direction[k] * power * spline_basis<order>[power][k];
    }
  }
  return slopes;
}();

/// The cell that holds a point, and the position within it.
struct CellPoint {
  int row, column;
  double t_x, t_y;
};

template <int order>
class SplineCells {
 public:
  using Axis = SplineAxis<order>;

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
