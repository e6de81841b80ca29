#include "interp/serving/force_table.hpp"

#include <bit>

namespace gsfdb::detail {

std::vector<Harmonic> ForceTable::harmonics(Orbit orbit, ForceKind kind) const {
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

}  // namespace gsfdb::detail
