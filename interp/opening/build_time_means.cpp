#include "interp/opening/build_time_means.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/opening/build_even_plane.hpp"
#include "interp/serving/scaling.hpp"
#include "numerics/chebyshev.hpp"
#include "numerics/least_squares.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {
namespace {

Lanes scaled_lanes(Orbit orbit, const store::ForceNode& node) {
  const GeodesicClocks clocks = geodesic_clocks(orbit);
  const double scale = time_mean_scale(orbit.p, orbit.e * orbit.e, clocks.omega_r.value());
  Lanes lanes{};
  lanes[time_lane::alpha] = node.alpha / scale;
  lanes[time_lane::z1] = -node.redshift / (clocks.u0.value() * clocks.u0.value() * scale);
  return lanes;
}

/// The mean of 2 e cos(chi) / (p - 6) over phi, for an orbit of the strip.
double whirl_offset(Orbit orbit) {
  constexpr int points = 12;
  double sum = 0;
  double weights = 0;
  for (int k = 0; k < points; ++k) {
    const double offset = 2 * orbit.e * std::cos(chebyshev_angle(k, points)) / (orbit.p - 6);
    const double weight = 1 / std::sqrt(1 - offset);
    sum += weight * offset;
    weights += weight;
  }
  return sum / weights;
}

/// Replaces z1 with a least-squares fit. Its nodes have steps of 1e-9, where the solver's last l
/// changes, and at p = 6.02 the first law would magnify those by 1e7. But z1 is a time average of a
/// smooth function, so with g = p - 6 and at fixed tau it is
///   (the circular value) + (a constant) g `whirl_offset` + O(g^2 tau^2),
/// and in that form wider orbits fix the slope in e^2 of the innermost. A fit that would move
/// z1 by more than the relative error `allowed` is dropped.
void smooth_redshift(StripSamples& samples, double allowed) {
  const int along_x = samples.shape.along_p;
  const int along_y = samples.shape.along_e;
  const auto column = [&](const auto& term) {
    std::vector<double> values(samples.orbits.size());
    for (int index = 0; index < std::ssize(values); ++index) values[index] = term(index);
    return values;
  };
  const auto rise = column([&](int index) { return 1 - 2 / (samples.orbits[index].p - 4); });
  // It leaves z1 p / (1 - e^2), which tends to 1 far out.
  const auto scale = column([&](int index) {
    const Orbit orbit = samples.orbits[index];
    return time_mean_scale(orbit) * orbit.p / (1 - orbit.e * orbit.e);
  });

  std::vector<std::vector<double>> columns{
      column([&](int index) { return rise[index] * whirl_offset(samples.orbits[index]); })};
  constexpr int powers = 7;
  const std::vector<double> ys = chebyshev_nodes(along_y);
  for (int power = 0; power < powers; ++power) {
    const auto across = column([&](int index) {
      const int j = index % along_y;
      if (power == 0) return 1.0;
      return rise[index] * rise[index] * ys[j] *
             std::cos((power - 1) * chebyshev_angle(j, along_y));
    });
    // The higher powers of tau^2 are fainter, and need fewer terms along x.
    for (int n = 0; n < samples.degree * (9 - power) / 9; ++n) {
      std::vector<double>& product = columns.emplace_back(across);
      for (int i = 0; i < along_x; ++i) {
        const double along = std::cos(n * chebyshev_angle(i, along_x));
        for (int j = 0; j < along_y; ++j) product[i * along_y + j] *= along;
      }
    }
  }
  const std::vector<double> values =
      column([&](int index) { return samples.values[index][time_lane::z1] * scale[index]; });
  const std::vector<double> fit = nearest_combination(std::move(columns), values);
  const auto is_near = [&](double a, double b) { return std::abs(a / b - 1) <= allowed; };
  if (!std::ranges::equal(fit, values, is_near)) return;
  for (std::size_t index = 0; index < fit.size(); ++index) {
    samples.values[index][time_lane::z1] = fit[index] / scale[index];
  }
}

/// A wide strip, since it takes many nodes to even out their errors.
StripPlan redshift_plan(std::span<const store::ForceNode> nodes) {
  const double allowed =
      std::ranges::max_element(nodes, {}, &store::ForceNode::redshift_error)->redshift_error;
  return {.reach = 0.5,
          .fade_start = 0.2,
          .fade_end = 0.8,
          .degrees_per_log = 6.25,
          .nodes_per_degree = 2.4,
          .nodes_along_y = 11,
          .cells_along_y = 32,
          .filter = [allowed](StripSamples& samples) { smooth_redshift(samples, allowed); }};
}

}  // namespace

TimeMeanTable build_time_means(const store::Contents& contents, const Kernels& kernels) {
  const std::vector<Orbit> orbits = store::node_orbits(contents.chart, contents.force_shape);
  NodeValues values;
  for (const Orbit orbit : orbits)
    values.push_back(scaled_lanes(orbit, contents.forces[values.size()]));
  const Resampler<quintic> grid = mean_resampler(contents, contents.force_shape, kernels);
  TimeMeanTable table{
      build_even_plane(contents.chart, make_plane(grid, values), kernels,
                       contents.has_redshift ? redshift_plan(contents.forces) : StripPlan{})};
  if (!contents.has_redshift) return table;

  // The solver's error, the polynomial's, and the distance of what is served from the node.
  NodeValues tails;
  grid.highest_degrees(values, rest_roughness(contents.dipole_factor.along_p),
                       rest_roughness(contents.dipole_factor.along_e), tails);
  std::vector<double> errors(orbits.size());
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    const double exact = values[index][time_lane::z1];
    const double served = table.plane.at(orbits[index])[time_lane::z1];
    const double miss =
        tail_factor * std::abs(tails[index][time_lane::z1]) + std::abs(served - exact);
    errors[index] = contents.forces[index].redshift_error + miss / std::abs(exact);
  }
  set_errors(table.plane, time_lane::redshift_error, grid.knot_maxima(errors, error_margin));
  return table;
}

}  // namespace gsfdb::detail
