#include "interp/opening/flux_nodes.hpp"

#include <algorithm>
#include <cmath>

#include "interp/splines/spline_loops.hpp"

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

/// The relative change in the hybrid force's leading radial sine, for a change in the excess.
double radial_share(const Tables& tables, Orbit orbit, double excess_change) {
  const ChartPoint point = tables.locate(orbit);
  const CellPoint at = tables.waves.locate(point.x, point.y);
  CellView cell = tables.waves.view(at);
  cell.planes = 1;
  Lanes waves;
  tables.kernels->blend(cell, PortableLoops::weights<quartic>(at.t_x),
                        PortableLoops::weights<quartic>(at.t_y), waves.data());
  const double sine = waves[wave_index(1, radial_diss)] * Scales(orbit.p, orbit.e).radial_diss;
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  return sine == 0 ? 0 : std::abs(balancing_radial_sine(frame, excess_change, {}) / sine);
}

/// A node's error, with room for the faint humps of the spectrum that its sum over n may lack. The
/// nodes of format 1 and of the shipped file do, and no file says so. The law is a fit to such
/// nodes, at tolerances from 2e-13 to 1e-9; see docs/interpolation.md.
double node_error(Orbit orbit, const Fluxes& node) {
  return node.error + 1.5e-4 * std::sqrt(node.error) * std::pow(orbit.e / (1 - orbit.e) / 9, 3);
}

}  // namespace

FluxNodes::FluxNodes(const store::Contents& contents)
    : fluxes_(contents.fluxes),
      orbits_(store::node_orbits(contents.chart, contents.flux_shape)),
      values_(orbits_.size()) {
  for (std::size_t index = 0; index < orbits_.size(); ++index) {
    const Orbit orbit = orbits_[index];
    const Fluxes& fluxes = fluxes_[index];
    const Scales scales(orbit.p, orbit.e);
    const SecularChange<double> change = secular_change(orbit, fluxes);
    Lanes& lanes = values_[index];
    lanes[lane::flux_torque] = change.torque / scales.torque_diss;
    lanes[lane::flux_excess] = change.excess / scales.excess;
    lanes[lane::energy_horizon] = fluxes.energy_horizon / (fluxes.energy * horizon_scale(orbit));
    lanes[lane::angular_momentum_horizon] =
        fluxes.angular_momentum_horizon / (fluxes.angular_momentum * horizon_scale(orbit));
  }
}

FluxNodes::Errors FluxNodes::errors(const Resampler<quintic>& grid, const Tables& tables) const {
  NodeValues tails;
  // Where a mode's frequency passes through zero, the tail of its wave gives Ldot a term in
  // omega^5 |omega|; see docs/interpolation.md.
  grid.highest_degrees(values_, Roughness::kinked, Roughness::kinked, tails);
  Errors errors;
  for (std::size_t index = 0; index < orbits_.size(); ++index) {
    const Orbit orbit = orbits_[index];
    const Scales scales(orbit.p, orbit.e);
    const SecularChange<double> exact = rescaled_change(scales, values_[index]);
    const SecularChange<double> tail = rescaled_change(scales, tails[index]);
    const SecularChange<double> served = tables.secular_change(orbit);
    const double error =
        node_error(orbit, fluxes_[index]) + tail_factor * flux_error_of(orbit, exact, tail) +
        flux_error_of(orbit, exact, {served.torque - exact.torque, served.excess - exact.excess});
    errors.flux.push_back(error);
    errors.force.push_back(error + tail_factor * radial_share(tables, orbit, tail.excess));
  }
  return errors;
}

}  // namespace gsfdb::detail
