// From a spline over the chart to one that is even in e.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "interp/serving/even_plane.hpp"
#include "interp/serving/kernels.hpp"
#include "interp/splines/resampler.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// From a grid of this shape to the cells that every `EvenPlane` of these contents has.
Resampler<quintic> mean_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels);

/// Of data on the force grid, along a side where the dipole grid is `factor` times as dense.
inline Roughness rest_roughness(int factor) {
  return factor > 1 ? Roughness::smooth : Roughness::kinked;
}

/// The chart's spline, on Chebyshev nodes of a `Strip`.
struct StripSamples {
  store::GridShape shape;
  int degree;  ///< What `StripPlan::degrees_per_log` asks for along x.
  std::vector<Orbit> orbits;
  NodeValues values;
};

/// The defaults suit data whose errors are too small to matter for the slopes. Such a strip serves
/// few orbits, since those in the fade cost two splines.
struct StripPlan {
  double reach = 0.2;  ///< A small domain may allow less.
  double fade_start = 0.01, fade_end = 0.04;
  double degrees_per_log = 10;  ///< The degree along x that each unit of ln(p - 3) needs.
  double nodes_per_degree = 1;
  int nodes_along_y = 8, cells_along_y = 8;
  /// If set, it may smooth the samples before a polynomial is passed through them.
  std::function<void(StripSamples&)> filter = {};
};

EvenPlane build_even_plane(const store::Chart& chart, SplinePlane over_chart,
                           const Kernels& kernels, const StripPlan& plan = {});

/// Fills a lane with an estimate of error, which `at_knots` gives for the chart's spline. B-splines
/// are positive and sum to one, so the lane becomes a smooth local mean of those.
void set_errors(EvenPlane& plane, int lane, std::span<const double> at_knots);

}  // namespace gsfdb::detail
