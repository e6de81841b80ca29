#include "interp/opening/build_force.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/opening/build_even_plane.hpp"
#include "interp/opening/force_errors.hpp"
#include "interp/opening/force_nodes.hpp"
#include "interp/splines/resampler.hpp"
#include "interp/splines/spline_loops.hpp"

namespace gsfdb::detail {
namespace {

store::GridShape densest_shape(const store::Contents& contents) {
  return {contents.dipole_factor.along_p * contents.force_shape.along_p,
          contents.dipole_factor.along_e * contents.force_shape.along_e};
}

Resampler<quartic> wave_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels) {
  const store::GridShape dense = densest_shape(contents);
  return {shape.along_p, shape.along_e, spline_axis<quartic>(std::max(64, 2 * dense.along_p)),
          spline_axis<quartic>(std::max(48, 2 * contents.force_shape.along_e)), kernels.transform};
}

/// Sets the first knot so that the lanes from `first_lane` on vanish at y = 0.
void make_vanish(NodeValues& knots, int first_lane) {
  const auto weights = PortableLoops::weights<quartic>(0);
  for (int lane = first_lane; lane < 8; ++lane) {
    double rest = 0;
    for (int j = 1; j <= quartic; ++j) rest += weights[j] * knots[j][lane];
    knots[0][lane] = -rest / weights[0];
  }
}

/// The relative change in the hybrid force's leading radial sine, for a change in the excess.
double radial_share(const ForceTable& table, Orbit orbit, double excess_change) {
  const ChartPoint point = table.means.locate(orbit);
  const CellPoint at = table.waves.locate(point.x, point.y);
  CellView cell = table.waves.view(at);
  cell.planes = 1;
  Lanes waves;
  table.kernels->blend(cell, PortableLoops::weights<quartic>(at.t_x),
                       PortableLoops::weights<quartic>(at.t_y), waves.data());
  const double sine = waves[wave_index(1, radial_diss)] * Scales(orbit.p, orbit.e).radial_diss;
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  return sine == 0 ? 0 : std::abs(balancing_radial_sine(frame, excess_change, {}) / sine);
}

class ForceBuilder {
 public:
  ForceBuilder(const store::Contents& contents, const DipoleNodes& dipoles, const FluxTable& fluxes,
               const Kernels& kernels)
      : contents_(contents),
        fluxes_(fluxes),
        kernels_(kernels),
        mean_grids_{mean_resampler(contents, contents.force_shape, kernels),
                    mean_resampler(contents, densest_shape(contents), kernels)},
        wave_grids_{wave_resampler(contents, contents.force_shape, kernels),
                    wave_resampler(contents, densest_shape(contents), kernels)},
        force_(contents, dipoles),
        errors_(force_.nodes(), contents.dropped_factor) {}

  ForceTable build() {
    ForceTable table{&kernels_, means(), waves()};
    set_errors(table.means, lane::force_error, knot_errors(table));
    return table;
  }

 private:
  std::vector<int> knot_depths() const {
    const std::vector<double> pairs = wave_grids_.rest.knot_maxima(errors_.pairs_needed(), 0);
    std::vector<int> depths(pairs.begin(), pairs.end());
    // A plane that reaches y = 0 needs its first knot, to vanish there.
    for (auto row = depths.begin(); row != depths.end(); row += wave_grids_.rest.y().knots()) {
      *row = *std::max_element(row, row + quartic);
    }
    return depths;
  }

  SplineStack waves() {
    SplineStack splines(wave_grids_.rest.x(), wave_grids_.rest.y(), knot_depths());
    const int length = splines.y().knots();
    NodeValues knots(length);
    for (int plane = 0, planes = splines.planes(); plane < planes; ++plane) {
      int used = splines.x().knots();
      while (splines.first_kept(plane, used - 1) == length) --used;
      force_.load_waves(plane);
      errors_.set_wave_tail(plane, force_.highest_degrees(mean_grids_));
      force_.make_rows(wave_grids_, used);
      for (int i = 0; i < used; ++i) {
        const int first = splines.first_kept(plane, i);
        if (first == length) continue;
        force_.to_knots(wave_grids_, i, first, knots.data());
        // The scales hold one power of e. Harmonics from 2 on get their second one here, which
        // unlike a division does not magnify the errors of the nodes nearest to e = 0.
        if (first == 0) make_vanish(knots, plane == 0 ? wave_index(2, radial_cons) : 0);
        for (int j = first; j < length; ++j) splines.at(plane, i, j) = knots[j];
      }
    }
    return splines;
  }

  /// The lanes of the fluxes have the same knots and strip as in their own table.
  EvenPlane means() {
    SplinePlane plane(mean_grids_.rest.x(), mean_grids_.rest.y());
    force_.load_means();
    errors_.set_mean_tail(force_.highest_degrees(mean_grids_));
    force_.make_rows(mean_grids_, plane.x().knots());
    for (int i = 0; i < plane.x().knots(); ++i) {
      force_.to_knots(mean_grids_, i, 0, &plane.at(i, 0));
      for (int j = 0; j < plane.y().knots(); ++j) {
        const Lanes& fluxes = fluxes_.plane.over_chart.at(i, j);
        plane.at(i, j)[lane::flux_torque] = fluxes[flux_lane::torque];
        plane.at(i, j)[lane::flux_excess] = fluxes[flux_lane::excess];
      }
    }
    return build_even_plane(contents_.chart, std::move(plane), kernels_);
  }

  /// The error that the fluxes pass on to the hybrid force, by knot of the means.
  std::vector<double> errors_from_fluxes(const ForceTable& table) const {
    std::vector<double> errors = fluxes_.node_errors;
    store::NodeOrbits orbit_of(contents_.chart, contents_.flux_shape);
    for (int index = 0; index < std::ssize(errors); ++index) {
      errors[index] += radial_share(table, orbit_of(index), fluxes_.excess_errors[index]);
    }
    return mean_resampler(contents_, contents_.flux_shape, kernels_)
        .knot_maxima(errors, error_margin);
  }

  std::vector<double> knot_errors(const ForceTable& table) const {
    const ForceErrors::Totals totals = errors_.totals(table);
    const std::vector<double> solver = mean_grids_.rest.knot_maxima(totals.solver, 0);
    const std::vector<double> own =
        mean_grids_.rest.knot_maxima(totals.interpolation, error_margin);
    std::vector<double> errors = errors_from_fluxes(table);
    for (std::size_t knot = 0; knot < errors.size(); ++knot) {
      const double error = solver[knot] + own[knot] + errors[knot];
      // Where no digit is left, even the size of the force between the nodes is unknown.
      errors[knot] = error * (1 + error);
    }
    return errors;
  }

  const store::Contents& contents_;
  const FluxTable& fluxes_;
  const Kernels& kernels_;
  ForceGrids<quintic> mean_grids_;
  ForceGrids<quartic> wave_grids_;
  ForceNodes force_;
  ForceErrors errors_;
};

}  // namespace

ForceTable build_force(const store::Contents& contents, const DipoleNodes& dipoles,
                       const FluxTable& fluxes, const Kernels& kernels) {
  return ForceBuilder(contents, dipoles, fluxes, kernels).build();
}

}  // namespace gsfdb::detail
