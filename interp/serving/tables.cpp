#include "interp/serving/tables.hpp"

#include <bit>
#include <utility>

namespace gsfdb::detail {

Tables::Tables(const store::Chart& chart, std::filesystem::path path, const Kernels& chosen_kernels)
    : source(std::move(path)),
      domain{chart.gap_min, chart.p_max, chart.e_max},
      locate(chart),
      kernels(&chosen_kernels) {}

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
  return kernels->lanes_at(*this, means, orbit)[lane::force_error];
}

SecularChange<double> Tables::secular_change(Orbit orbit) const {
  return rescaled_change({orbit.p, orbit.e}, kernels->lanes_at(*this, means, orbit));
}

Fluxes Tables::fluxes(Orbit orbit) const {
  const Lanes lanes = kernels->lanes_at(*this, means, orbit);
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
  return kernels->lanes_at(*this, time_means, orbit)[time_lane::alpha] * time_mean_scale(orbit);
}

}  // namespace gsfdb::detail
