// From values on Chebyshev nodes, through their global polynomial, to a spline.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "interp/splines/spline.hpp"
#include "interp/splines/transform.hpp"

namespace gsfdb::detail {

/// Values of eight lanes at the nodes of a grid. Node (i, j) has the index i * nodes_along_y + j.
using NodeValues = std::vector<Lanes>;

/// The error of a polynomial is taken as this many times its `highest_degrees`.
inline constexpr double tail_factor = 2;

/// An error seen at one node is assumed to reach this many nodes beyond its neighbours.
inline constexpr int error_margin = 2;

/// Whether the Chebyshev coefficients along an axis fall geometrically, or slowly because of kinks.
enum class Roughness { smooth, kinked };

/// Enough cells that a spline adds little to the error of its polynomial, within a bound on memory.
template <int degree>
SplineAxis<degree> spline_axis(double wanted_cells) {
  return {std::clamp(static_cast<int>(wanted_cells), 32, 128)};
}

template <int degree>
class Resampler {
 public:
  Resampler(int nodes_along_x, int nodes_along_y, SplineAxis<degree> x, SplineAxis<degree> y,
            Transform transform);

  SplineAxis<degree> x() const { return x_.spline; }
  SplineAxis<degree> y() const { return y_.spline; }

  /// The first half of resampling, along x. It sets `rows` to the first `count` rows of knots, each
  /// still as values at the nodes along y.
  void to_rows(const NodeValues& values, int count, NodeValues& rows) const;
  /// The second half: writes the knots of row i, from `first` on, to the same places in `knots`.
  void to_knots(const NodeValues& rows, int i, int first, Lanes* knots) const;

  /// Sets `high` to the part of `values` that is due to the highest degrees along either axis.
  /// Where the polynomial has not converged, this is of the size of its error.
  void highest_degrees(const NodeValues& values, Roughness along_x, Roughness along_y,
                       NodeValues& high) const;
  /// The same for one line of nodes: (i, j) for every i, or for every j.
  void highest_along_x(const NodeValues& values, int j, Roughness roughness,
                       NodeValues& high) const;
  void highest_along_y(const NodeValues& values, int i, Roughness roughness,
                       NodeValues& high) const;

  /// For each knot, the largest of `at_nodes` over the nodes that enclose it and `margin` more on
  /// every side.
  std::vector<double> knot_maxima(const std::vector<double>& at_nodes, int margin) const;

 private:
  /// Takes the amplitudes of the highest degrees along a line of nodes, and sums them again.
  struct HighPass {
    HighPass(int node_count, Roughness roughness);

    void apply(Transform transform, NodeValues& line) const;

    int nodes, degrees;
    std::vector<double> to_degrees, to_nodes;
  };

  /// Matrices that act on the values along one line of nodes, stored by rows.
  struct Axis {
    Axis(int node_count, SplineAxis<degree> spline_axis);

    int nodes;
    SplineAxis<degree> spline;
    std::vector<double> to_knots;
    std::array<HighPass, 2> high_pass;  ///< By `Roughness`.
  };

  Axis x_, y_;
  /// Nodes and knots are both symmetric about x = 1/2. So the even and the odd part of a line each
  /// need only a quarter of `x_.to_knots`.
  std::vector<double> even_to_knots_, odd_to_knots_;
  Transform transform_;
};

/// The spline through the polynomial of these values.
SplinePlane make_plane(const Resampler<quintic>& resampler, const NodeValues& values);

}  // namespace gsfdb::detail
