#include "interp/opening/build_fluxes.hpp"

#include <algorithm>
#include <cmath>

#include "interp/opening/build_even_plane.hpp"

namespace gsfdb::detail {
namespace {

/// The flux error that a change in `SecularChange` can cause.
double flux_error_of(Orbit orbit, SecularChange<double> value, SecularChange<double> change) {
  const double omega = chi_mean_dphi_dt(orbit);
  const double e2 = orbit.e * orbit.e;
  return std::max(std::abs(change.torque / value.torque),
                  std::abs((omega * change.torque + e2 * change.excess) /
                           (omega * value.torque + e2 * value.excess)));
}

Lanes scaled_lanes(Orbit orbit, const Fluxes& fluxes) {
  const Scales scales(orbit.p, orbit.e);
  const SecularChange<double> change = secular_change(orbit, fluxes);
  Lanes lanes{};
  lanes[flux_lane::torque] = change.torque / scales.torque_diss;
  lanes[flux_lane::excess] = change.excess / scales.excess;
  lanes[flux_lane::energy_horizon] = fluxes.energy_horizon / (fluxes.energy * horizon_scale(orbit));
  lanes[flux_lane::angular_momentum_horizon] =
      fluxes.angular_momentum_horizon / (fluxes.angular_momentum * horizon_scale(orbit));
  return lanes;
}

}  // namespace

FluxTable build_fluxes(const store::Contents& contents, const Kernels& kernels) {
  const std::vector<Orbit> orbits = store::node_orbits(contents.chart, contents.flux_shape);
  NodeValues values(orbits.size());
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    values[index] = scaled_lanes(orbits[index], contents.fluxes[index]);
  }
  const Resampler<quintic> grid = mean_resampler(contents, contents.flux_shape, kernels);
  FluxTable table{build_even_plane(contents.chart, make_plane(grid, values), kernels)};

  NodeValues tails;
  // Where a mode's frequency passes through zero, the tail of its wave gives Ldot a term in
  // omega^5 |omega|; see docs/interpolation.md.
  grid.highest_degrees(values, Roughness::kinked, Roughness::kinked, tails);
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    const Orbit orbit = orbits[index];
    const Scales scales(orbit.p, orbit.e);
    const SecularChange<double> exact = rescaled_change(scales, values[index]);
    const SecularChange<double> tail = rescaled_change(scales, tails[index]);
    const SecularChange<double> served = table.secular_change(orbit);
    table.node_errors.push_back(
        contents.fluxes[index].error + tail_factor * flux_error_of(orbit, exact, tail) +
        flux_error_of(orbit, exact, {served.torque - exact.torque, served.excess - exact.excess}));
    table.excess_errors.push_back(tail_factor * std::abs(tail.excess));
  }
  set_errors(table.plane, flux_lane::error, grid.knot_maxima(table.node_errors, error_margin));
  return table;
}

}  // namespace gsfdb::detail
