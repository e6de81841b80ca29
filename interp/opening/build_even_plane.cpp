#include "interp/opening/build_even_plane.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/splines/spline_loops.hpp"
#include "numerics/chebyshev.hpp"

namespace gsfdb::detail {
namespace {

Orbit strip_orbit(const Strip& strip, double x, double y) {
  const double p = 3 + 3 * std::exp(strip.first_log_p + x / strip.x_per_log);
  return {p, strip.reach * std::sqrt(y) * (p - 6) / (p - 4)};
}

/// The inner edge cuts a corner off the strip, so its square starts a little above the least p, and
/// its first cell is continued over that margin. The margin is kept within 2 / degree^2 of the
/// range, so that errors grow little there.
Strip fitting_strip(const store::Chart& chart, const StripPlan& plan, int degree) {
  const double least = 3 + chart.gap_min;
  const double range = (chart.p_max - 3) / least;
  const double first_p = std::min(6 + chart.gap_min / (1 - plan.reach),
                                  3 + least * std::pow(range, 2.0 / (degree * degree)));
  const double first_e = (first_p - 6 - chart.gap_min) / 2;
  const double reach = std::min({plan.reach, chart.e_max, first_e * (first_p - 4) / (first_p - 6)});
  return {.reach = reach,
          .first_log_p = std::log((first_p - 3) / 3),
          .x_per_log = 1 / std::log((chart.p_max - 3) / (first_p - 3)),
          .fade_start = plan.fade_start,
          .fade_end = plan.fade_end,
          .last_tau = reach * std::sqrt(plan.fade_end)};
}

Lanes chart_lanes(const EvenPlane& plane, Orbit orbit) {
  const ChartPoint point = plane.locate(orbit);
  return PortableLoops::value(plane.over_chart, point.x, point.y);
}

}  // namespace

// The fluxes set the pace, being far more accurate than the force.
Resampler<quintic> mean_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels) {
  const store::GridShape force = contents.force_shape;
  const store::GridShape factor = contents.dipole_factor;
  const store::GridShape flux = contents.flux_shape;
  return {shape.along_p, shape.along_e,
          spline_axis<quintic>(std::max(1.5 * factor.along_p * force.along_p, 2.0 * flux.along_p)),
          spline_axis<quintic>(std::max(1.5 * factor.along_e * force.along_e, 2.5 * flux.along_e)),
          kernels.transform};
}

EvenPlane build_even_plane(const store::Chart& chart, SplinePlane over_chart,
                           const Kernels& kernels, const StripPlan& plan) {
  const double log_range = std::log((chart.p_max - 3) / (3 + chart.gap_min));
  const int degree = std::clamp(static_cast<int>(plan.degrees_per_log * log_range), 16, 96);
  EvenPlane plane{Locator(chart), kernels.lanes_at, std::move(over_chart),
                  fitting_strip(chart, plan, degree)};

  const store::GridShape shape{static_cast<int>(plan.nodes_per_degree * degree) + 1,
                               plan.nodes_along_y};
  StripSamples samples{shape, degree, {}, {}};
  const std::vector<double> ys = chebyshev_nodes(shape.along_e);
  for (const double x : chebyshev_nodes(shape.along_p)) {
    for (const double y : ys) {
      samples.orbits.push_back(strip_orbit(plane.strip, x, y));
      samples.values.push_back(chart_lanes(plane, samples.orbits.back()));
    }
  }
  if (plan.filter) plan.filter(samples);
  plane.over_strip = make_plane({shape.along_p,
                                 shape.along_e,
                                 spline_axis<quintic>(6.0 * degree),
                                 {plan.cells_along_y},
                                 kernels.transform},
                                samples.values);
  return plane;
}

void set_errors(EvenPlane& plane, int lane, std::span<const double> at_knots) {
  const std::span<Lanes> knots = plane.over_chart.knots();
  for (std::size_t knot = 0; knot < knots.size(); ++knot) knots[knot][lane] = at_knots[knot];

  // Each knot of the strip takes the largest estimate of its neighbours along x.
  const SplineAxis<quintic> x = plane.over_strip.x();
  const SplineAxis<quintic> y = plane.over_strip.y();
  std::vector<double> line(x.knots());
  for (int j = 0; j < y.knots(); ++j) {
    const double served_y = std::clamp(y.position(j), 0.0, plane.strip.fade_end);
    for (int i = 0; i < x.knots(); ++i) {
      const Orbit orbit = strip_orbit(plane.strip, std::clamp(x.position(i), 0.0, 1.0), served_y);
      line[i] = chart_lanes(plane, orbit)[lane];
    }
    for (int i = 0; i < x.knots(); ++i) {
      plane.over_strip.at(i, j)[lane] =
          std::max({line[std::max(i - 1, 0)], line[i], line[std::min(i + 1, x.knots() - 1)]});
    }
  }
}

}  // namespace gsfdb::detail
