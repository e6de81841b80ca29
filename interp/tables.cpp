// Evaluating the tables. table_builder.cpp fills them, and kernels.cpp has the force itself.
#include "interp/tables.hpp"

#include <bit>

#include "interp/spline_loops.hpp"

namespace gsfdb::detail {
namespace {

static_assert(std::tuple_size_v<decltype(OrbitSeries::waves)> >= 4 * store::max_harmonics + 8);

Lanes lanes_at(const Tables& tables, const SplinePlane& plane, Orbit orbit) {
  const auto [x, y] = tables.locate(orbit);
  return PortableLoops::value(plane, x, y);
}

}  // namespace

std::vector<Harmonic> Tables::harmonics(Orbit orbit, ForceKind kind) const {
  OrbitSeries series;
  kernels->fill_series(*this, orbit, kind, series);
  std::vector<Harmonic> harmonics(2 * series.pairs + 1);
  harmonics[0] = std::bit_cast<Harmonic>(series.mean);
  for (int n = 1; n <= 2 * series.pairs; ++n) {
    const double* wave = &series.waves[wave_index(n, radial_cons)];
    harmonics[n] = {wave[radial_cons], wave[radial_diss], wave[torque_cons], wave[torque_diss]};
  }
  return harmonics;
}

double Tables::force_error(Orbit orbit) const {
  OrbitSeries series;
  kernels->fill_series(*this, orbit, ForceKind::lorenz, series);
  return series.error;
}

SecularChange<double> Tables::secular_change(Orbit orbit) const {
  return rescaled_change({orbit.p, orbit.e}, lanes_at(*this, means, orbit));
}

Fluxes Tables::fluxes(Orbit orbit) const {
  const Lanes lanes = lanes_at(*this, means, orbit);
  Fluxes fluxes = total_fluxes(orbit, rescaled_change({orbit.p, orbit.e}, lanes));
  const double scale = horizon_scale(orbit);
  fluxes.energy_horizon = fluxes.energy * scale * lanes[lane::energy_horizon];
  fluxes.angular_momentum_horizon =
      fluxes.angular_momentum * scale * lanes[lane::angular_momentum_horizon];
  fluxes.energy_infinity = fluxes.energy - fluxes.energy_horizon;
  fluxes.angular_momentum_infinity = fluxes.angular_momentum - fluxes.angular_momentum_horizon;
  fluxes.error = lanes[lane::flux_error];
  return fluxes;
}

double Tables::alpha(Orbit orbit) const {
  return lanes_at(*this, alphas, orbit)[lane::alpha] * alpha_scale(orbit);
}

}  // namespace gsfdb::detail
