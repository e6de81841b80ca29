// A database, ready to serve. The orbits given to it must lie in its domain.
#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include <gsfdb/model.hpp>

#include "interp/serving/amplitude_table.hpp"
#include "interp/serving/cache.hpp"
#include "interp/serving/kernels.hpp"
#include "interp/serving/locator.hpp"
#include "interp/serving/scaling.hpp"
#include "interp/splines/spline.hpp"
#include "orbit/secular.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

/// The lanes of `Tables::means`. Each is divided by its factor in scaling.hpp.
namespace lane {
enum : int {
  radial_mean,  // Harmonic 0 of the Lorenz force.
  torque_mean,
  flux_torque,  // The `SecularChange` that the fluxes give.
  flux_excess,
  energy_horizon,  // Shares of the total.
  angular_momentum_horizon,
  force_error,
  flux_error,
};
}

/// The lanes of `Tables::time_means`. The first two hold harmonic 0, which comes from the same
/// nodes.
namespace time_lane {
enum : int { alpha = lane::torque_mean + 1, redshift, redshift_error };  // The redshift is z1.
}

/// The hybrid force needs harmonics 1 to 3, so no cell has fewer planes of waves.
inline constexpr int least_pairs = 2;

inline SecularChange<double> rescaled_change(const Scales<double>& scales, const Lanes& lanes) {
  return {lanes[lane::flux_torque] * scales.torque_diss, lanes[lane::flux_excess] * scales.excess};
}

/// opening/build_tables.hpp fills these.
struct Tables {
  Tables(const store::Chart& chart, std::filesystem::path path, const Kernels& chosen_kernels);

  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind) const;
  double force_error(Orbit orbit) const;

  SecularChange<double> secular_change(Orbit orbit) const;
  Fluxes fluxes(Orbit orbit) const;
  double alpha(Orbit orbit) const;
  RedshiftDerivatives redshift(Orbit orbit) const;

  std::filesystem::path source;
  Domain domain;
  Locator locate;
  const Kernels* kernels;
  /// What does not depend on chi. The fluxes need the accuracy of a quintic.
  SplinePlane means, time_means;
  /// Harmonics 1 and 2, 3 and 4, ... They are most of the work, of which a quartic saves 30%.
  SplineStack waves;
  bool has_redshift = false;
  /// The amplitudes are read when they are first asked for. With none, their highest l is 0.
  int amplitude_l_max = 0;
  std::function<AmplitudeTable()> open_amplitudes;
  Cache cache;
};

}  // namespace gsfdb::detail
