// From values on Chebyshev nodes, through their global polynomial, to a spline.
#pragma once

#include <vector>

#include "interp/kernels.hpp"
#include "interp/spline.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// Values of eight lanes at the nodes of a grid, by node index.
using NodeValues = std::vector<Lanes>;

class Resampler {
 public:
  Resampler(store::GridShape shape, SplineAxis x, SplineAxis y, const Kernels& kernels);

  /// Fills one plane of the stack with the spline that follows the polynomial through `values`.
  void resample(const NodeValues& values, SplineStack& stack, int plane) const;

  /// The part of `values` that is due to the highest degrees along either axis. Where the
  /// polynomial has not converged, this is of the size of its error.
  NodeValues highest_degrees(const NodeValues& values) const;

  /// For each knot, the largest of `at_nodes` over the nodes that enclose it and `margin` more on
  /// every side.
  std::vector<double> knot_maxima(const std::vector<double>& at_nodes, int margin) const;

 private:
  /// Matrices that act on the values along one line of nodes, stored by rows.
  struct Axis {
    Axis(int node_count, SplineAxis spline_axis);

    int nodes;
    SplineAxis spline;
    std::vector<double> to_knots;
    std::vector<double> low_pass;
  };

  Axis x_, y_;
  const Kernels* kernels_;
};

}  // namespace gsfdb::detail
