// Uniform B-splines on the unit square. They know nothing of orbits. A spline of order n is made
// of polynomials with n terms, and has n - 2 continuous derivatives.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace gsfdb::detail {

/// Eight quantities that are interpolated together: one cache line, or one AVX-512 register.
struct alignas(64) Lanes : std::array<double, 8> {};

inline constexpr Lanes unscaled{{1, 1, 1, 1, 1, 1, 1, 1}};

template <int order>
struct Weights : std::array<double, order> {};

/// The B-splines that meet in a cell, as polynomials in the position t within it: [power][knot].
template <int order>
inline constexpr auto spline_basis = [] {
  // De Boor's recurrence, one degree at a time.
  std::array<Weights<order>, order> basis{};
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

template <int order>
Weights<order> spline_weights(double t) {
  Weights<order> weights = spline_basis<order>[order - 1];
  for (int power = order - 2; power >= 0; --power) {
    for (int k = 0; k < order; ++k) weights[k] = weights[k] * t + spline_basis<order>[power][k];
  }
  return weights;
}

/// The derivatives of `spline_weights` in t, times `factor`.
template <int order>
Weights<order> spline_slopes(double t, double factor) {
  Weights<order> slopes{};
  for (int power = order - 1; power > 0; --power) {
    for (int k = 0; k < order; ++k) {
      slopes[k] = slopes[k] * t + factor * power * spline_basis<order>[power][k];
    }
  }
  return slopes;
}

/// The cell that holds a point, the position within it, and the weights of its knots.
template <int order>
struct Stencil {
  int row, column;
  double t_x, t_y;
  Weights<order> along_x = spline_weights<order>(t_x);
  Weights<order> along_y = spline_weights<order>(t_y);
};

/// The coefficients of one cell, in a run of planes. Coefficient (i, j) of plane k is
/// coefficients[row_starts[k * rows + i] + column + j].
struct CellView {
  const Lanes* coefficients;
  const int* row_starts;
  int rows;
  int column;
  int planes;
};

/// A stack of planes, each a spline of eight lanes. Later planes may be cropped to a region
/// towards y = 1. Their coefficients are zero outside it, so they fade out as smoothly as any
/// other part of the spline.
template <int order>
class SplineStack {
 public:
  using Axis = SplineAxis<order>;

  SplineStack() = default;
  /// `depths` says how many planes each knot needs, at i * y.knots() + j. It may keep more.
  SplineStack(Axis x, Axis y, const std::vector<int>& depths);

  Axis x() const { return x_; }
  Axis y() const { return y_; }
  int planes() const { return static_cast<int>(first_kept_.size()) / x_.knots(); }

  /// Knots (i, j) with j below this must stay zero.
  int first_kept(int plane, int i) const { return first_kept_[plane * x_.knots() + i]; }
  Lanes& at(int plane, int i, int j) {
    return coefficients_[row_starts_[plane * x_.knots() + i] + j];
  }

  Stencil<order> stencil(double x, double y) const {
    const int row = x_.cell(x);
    const int column = y_.cell(y);
    return {row, column, x * x_.cells - row, y * y_.cells - column};
  }
  /// How many planes are not zero in this cell.
  int depth(const Stencil<order>& at) const { return cell_depths_[at.row * y_.cells + at.column]; }
  CellView view(const Stencil<order>& at, int first_plane, int planes) const {
    return {coefficients_.data(), &row_starts_[first_plane * x_.knots() + at.row], x_.knots(),
            at.column, planes};
  }

 private:
  Axis x_, y_;
  std::vector<Lanes> coefficients_;
  std::vector<int> row_starts_;  ///< Where knot (i, 0) of each plane would be, if it were stored.
  std::vector<int> first_kept_;
  std::vector<int> cell_depths_;
};

/// The orders that spline.cpp and resampler.cpp are compiled for.
inline constexpr int quartic = 5;
inline constexpr int quintic = 6;

}  // namespace gsfdb::detail
