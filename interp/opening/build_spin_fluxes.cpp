#include "interp/opening/build_spin_fluxes.hpp"

#include <cmath>

#include "interp/opening/build_even_plane.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

Lanes scaled_lanes(Orbit orbit, const Fluxes& slopes, const Fluxes& fluxes) {
  const auto ratio = [&](double Fluxes::*part) {
    return std::sqrt(orbit.p) * slopes.*part / fluxes.*part;
  };
  Lanes lanes{};
  lanes[spin_lane::angular_momentum] = ratio(&Fluxes::angular_momentum);
  lanes[spin_lane::excess] = ratio(&Fluxes::eccentric_excess);
  lanes[spin_lane::energy_horizon] = ratio(&Fluxes::energy_horizon);
  lanes[spin_lane::angular_momentum_horizon] = ratio(&Fluxes::angular_momentum_horizon);
  return lanes;
}

}  // namespace

SpinFluxTable build_spin_fluxes(const store::Contents& contents, const FluxTable& fluxes,
                                const Kernels& kernels) {
  const store::GridShape shape = contents.spin_flux_shape;
  const std::vector<Orbit> orbits = store::node_orbits(contents.chart, shape);
  NodeValues values;
  std::vector<double> errors;
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    const Fluxes served = fluxes.fluxes(orbits[index]);
    values.push_back(scaled_lanes(orbits[index], contents.spin_fluxes[index], served));
    errors.push_back(contents.spin_fluxes[index].error + served.error);
  }
  const Resampler<quintic> grid(shape.along_p, shape.along_e,
                                spline_axis<quintic>(2 * shape.along_p),
                                spline_axis<quintic>(2 * shape.along_e), kernels.transform);
  SpinFluxTable table{build_even_plane(contents.chart, make_plane(grid, values), kernels)};

  // The slope of the energy flux is a sum of positive terms, so it is no worse than these two
  // lanes.
  NodeValues tails;
  grid.highest_degrees(values, Roughness::kinked, Roughness::smooth, tails);
  for (std::size_t index = 0; index < orbits.size(); ++index) {
    const Lanes served = table.plane.at(orbits[index]);
    const auto miss = [&](int lane) {
      const double exact = values[index][lane];
      return (tail_factor * std::abs(tails[index][lane]) + std::abs(served[lane] - exact)) /
             std::abs(exact);
    };
    errors[index] += worst_of(miss(spin_lane::angular_momentum), miss(spin_lane::excess));
  }
  set_errors(table.plane, spin_lane::error, grid.knot_maxima(errors, error_margin));
  return table;
}

}  // namespace gsfdb::detail
