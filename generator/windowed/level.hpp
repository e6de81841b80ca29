// What the multipoles of one l share: how precise they must be, their windows and their boundary
// conditions.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/scales.hpp"
#include "generator/numerics/source_quadrature.hpp"
#include "generator/solve.hpp"
#include "generator/windowed/boundary_tables.hpp"
#include "generator/windowed/window.hpp"

namespace gsfdb::generator {

inline constexpr double round_off = std::numeric_limits<double>::epsilon();

/// How a tolerance on the force is shared out within one l. The figures are the largest changes of
/// the force at (7, 0.2), (10, 0.7) and (60, 0.5), for a tolerance of 1e-6.
struct ErrorBudget {
  ForceScales scales;
  double mode;        ///< What a dropped mode may be, as a share of the force.
  double quadrature;  ///< Of a source integral, relative to its integrand.
  ModePrecision precision;
  double dipole;  ///< What a near-static dipole may get wrong in r^2 F.

  ErrorBudget(Orbit orbit, double tolerance, int l) : scales(force_scales(orbit)) {
    // The tail fit amplifies a multipole's error up to a thousandfold. Past the l at which most
    // solves end it takes more terms, and amplifies up to a hundred times more.
    constexpr double amplification = 1e3;
    constexpr double usual_l = 14;
    const double multipole =
        tolerance / amplification / std::clamp(std::pow(l / usual_l, 8), 1.0, 100.0);

    // The tail of a spectrum is some 1 / (1 - e)^1.5 harmonics long. This leaves 3e-8; ten times
    // more leaves 3e-7, and saves 6% of the modes.
    mode = multipole * std::pow(1 - orbit.e, 1.5);

    // The count of nodes is cautious. At 1e3 the force is unchanged, with a tenth fewer nodes. At
    // 1e5 the integrals' error is above `mode`, so the sum over n does not end.
    constexpr double quadrature_slack = 10;
    quadrature = std::max(quadrature_slack * mode * scales.dissipative, round_off);

    // Ten times more moves the force by 1e-7, and saves two of a series' thirty terms.
    constexpr double series_share = 0.1;
    // No fit amplifies the radiative field. Ten times more moves it by 8e-9, and saves nothing.
    constexpr double radiation_slack = 10;
    precision = {std::max(series_share * multipole * scales.conservative, round_off),
                 radiation_slack * multipole * scales.dissipative};

    // No fit amplifies this either, and the estimate counts it. Less sends more modes to the wide
    // types, which are slow.
    constexpr double dipole_share = 0.1;
    dipole = std::max(dipole_share * tolerance * scales.dissipative, 150 * round_off);
  }
};

/// Safe to use from several threads.
class Level {
 public:
  Level(SourceQuadrature& source_quadrature, const FieldPoints& field_points, int multipole,
        const ForceSettings& settings)
      : quadrature(source_quadrature),
        points(field_points),
        phased_points(points.samples()),
        l(multipole),
        with_fluxes(settings.with_fluxes && l >= 2),
        // The solutions for l <= 1 obey the gauge conditions only when summed over the whole orbit.
        window_slope(l >= 2 ? settings.window_rate * (l + 2) : 0),
        budget(quadrature.trajectory().orbit(), settings.tolerance, l),
        even_tables_(l, quadrature.trajectory().geodesic(), spacing(), budget.precision),
        odd_tables_(l, quadrature.trajectory().geodesic(), spacing(), budget.precision) {
    const Geodesic<double>& geodesic = quadrature.trajectory().geodesic();
    if (with_fluxes) radii.push_back(geodesic.periapsis());
    for (const auto& x : points.samples()) radii.push_back(x.r);
    if (with_fluxes) radii.push_back(geodesic.apoapsis());
  }

  const Window& window(const PhasedSamples<Pack>& nodes) {
    return windows_.get(nodes.size(), [&] {
      const int last = static_cast<int>(radii.size()) - 1;
      return Window(last + 1, nodes.size(), [&](int i, int j) {
        if (with_fluxes && i == 0) return Blend{0, 1};
        if (with_fluxes && i == last) return Blend{1, 0};
        return window_blend(window_slope * std::log(nodes[j].r / radii[i]));
      });
    });
  }

  template <int K>
  BoundaryTables<K>& boundaries() {
    if constexpr (K == even_fields) {
      return even_tables_;
    } else {
      return odd_tables_;
    }
  }

  SourceQuadrature& quadrature;
  const FieldPoints& points;
  PhasedSamples<Pack> phased_points;
  int l;
  bool with_fluxes;
  double window_slope;
  ErrorBudget budget;
  /// The field points; with fluxes, between the two turning points, where those are read off.
  std::vector<double> radii;

 private:
  /// Between the frequencies of one parity. A circular orbit has too few to share anything.
  double spacing() const {
    const Trajectory<double>& trajectory = quadrature.trajectory();
    return trajectory.geodesic().e == 0 ? std::numeric_limits<double>::infinity()
                                        : trajectory.omega_r() / (l / 2.0 + 1);
  }

  SharedCache<Window> windows_;
  BoundaryTables<even_fields> even_tables_;
  BoundaryTables<odd_fields> odd_tables_;
};

}  // namespace gsfdb::generator
