// A database, ready to serve. The orbits given to it must lie in its domain.
#pragma once

#include <filesystem>
#include <vector>

#include <gsfdb/model.hpp>

#include "interp/cache.hpp"
#include "interp/kernels.hpp"
#include "interp/locator.hpp"
#include "interp/scaling.hpp"
#include "interp/spline.hpp"
#include "orbit/secular.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

/// The lanes of `Tables::means` and `Tables::alphas`. Each is divided by its factor in scaling.hpp.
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
  alpha = force_error,  // The only lane of `alphas` that is served.
};
}

/// Where the four series of harmonic n >= 1 lie, in a run of planes of `Tables::waves`.
enum Series : int { radial_cons, radial_diss, torque_cons, torque_diss };
constexpr int wave_index(int n, Series series) { return 4 * (n - 1) + series; }

/// The hybrid force needs harmonics 1 to 3, so no cell has fewer planes of waves.
inline constexpr int least_pairs = 2;

inline SecularChange<double> rescaled_change(const Scales<double>& scales, const Lanes& lanes) {
  return {lanes[lane::flux_torque] * scales.torque_diss, lanes[lane::flux_excess] * scales.excess};
}

struct Tables {
  /// `path` is only passed on to `Model::database`.
  explicit Tables(const store::Contents& contents, std::filesystem::path path = {},
                  const Kernels& chosen_kernels = supported_kernels().front());

  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind) const;
  /// Leaves the `value` at zero.
  ForceDerivatives derivatives(Orbit orbit, double chi, ForceKind kind) const;
  double force_error(Orbit orbit) const;

  SecularChange<double> secular_change(Orbit orbit) const;
  Fluxes fluxes(Orbit orbit) const;
  double alpha(Orbit orbit) const;

  std::filesystem::path source;
  Domain domain;
  Locator locate;
  const Kernels* kernels;
  /// What does not depend on chi. The fluxes need the accuracy of a quintic.
  SplinePlane means, alphas;
  /// Harmonics 1 and 2, 3 and 4, ... They are most of the work, of which a quartic saves 30%.
  SplineStack waves;
  Cache cache;
};

}  // namespace gsfdb::detail
