// From values on Chebyshev nodes, through their global polynomial, to a spline.
#pragma once

#include <array>
#include <vector>

#include "interp/kernels.hpp"
#include "interp/spline.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// Values of eight lanes at the nodes of a grid, by node index.
using NodeValues = std::vector<Lanes>;

/// Whether the Chebyshev coefficients along an axis fall geometrically, or slowly because of kinks.
enum class Roughness { smooth, kinked };

template <int order>
class Resampler {
 public:
  Resampler(store::GridShape shape, SplineAxis<order> x, SplineAxis<order> y,
            const Kernels& kernels);

  /// A stack for these splines, in which each knot has at least `depths` planes.
  SplineStack<order> make_stack(const std::vector<int>& depths) const {
    return {x_.spline, y_.spline, depths};
  }
  SplineStack<order> make_stack(int planes) const {
    return make_stack(std::vector<int>(x_.spline.knots() * y_.spline.knots(), planes));
  }

  /// Adds the spline that follows the polynomial through `values` to one plane of the stack.
  void add_spline(const NodeValues& values, SplineStack<order>& stack, int plane) const;

  /// The part of `values` that is due to the highest degrees along either axis. Where the
  /// polynomial has not converged, this is of the size of its error.
  NodeValues highest_degrees(const NodeValues& values, Roughness along_x, Roughness along_y) const;

  /// For each knot, the largest of `at_nodes` over the nodes that enclose it and `margin` more on
  /// every side.
  std::vector<double> knot_maxima(const std::vector<double>& at_nodes, int margin) const;

 private:
  /// Matrices that act on the values along one line of nodes, stored by rows.
  struct Axis {
    Axis(int node_count, SplineAxis<order> spline_axis);

    int nodes;
    SplineAxis<order> spline;
    std::vector<double> to_knots;
    std::array<std::vector<double>, 2> low_pass;  ///< By `Roughness`.
  };

  Axis x_, y_;
  const Kernels* kernels_;
};

}  // namespace gsfdb::detail
