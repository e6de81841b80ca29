#include "interp/opening/build_tables.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/opening/build_amplitudes.hpp"
#include "interp/opening/flux_nodes.hpp"
#include "interp/opening/force_errors.hpp"
#include "interp/opening/force_nodes.hpp"
#include "interp/splines/resampler.hpp"
#include "interp/splines/spline_loops.hpp"

namespace gsfdb::detail {
namespace {

/// Enough cells that a spline adds little to the error of its polynomial, within a bound on memory.
template <int degree>
SplineAxis<degree> spline_axis(double wanted_cells) {
  return {std::clamp(static_cast<int>(wanted_cells), 32, 128)};
}

store::GridShape densest_shape(const store::Contents& contents) {
  return {contents.dipole_factor.along_p * contents.force_shape.along_p,
          contents.dipole_factor.along_e * contents.force_shape.along_e};
}

/// The fluxes set the pace for the means, being far more accurate than the force.
Resampler<quintic> mean_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels) {
  const store::GridShape force = densest_shape(contents);
  const store::GridShape flux = contents.flux_shape;
  return {shape.along_p, shape.along_e,
          spline_axis<quintic>(std::max(1.5 * force.along_p, 2.0 * flux.along_p)),
          spline_axis<quintic>(std::max(1.5 * force.along_e, 2.5 * flux.along_e)),
          kernels.transform};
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

class TableBuilder {
 public:
  TableBuilder(const store::Contents& contents, Tables& tables)
      : tables_(tables),
        format_(contents.file.format),
        mean_grids_{mean_resampler(contents, contents.force_shape, *tables.kernels),
                    mean_resampler(contents, densest_shape(contents), *tables.kernels)},
        wave_grids_{wave_resampler(contents, contents.force_shape, *tables.kernels),
                    wave_resampler(contents, densest_shape(contents), *tables.kernels)},
        flux_grid_(mean_resampler(contents, contents.flux_shape, *tables.kernels)),
        force_(contents),
        fluxes_(contents),
        errors_(force_.nodes()) {}

  void build() {
    fill_waves();
    fill_means();
    fill_errors();
  }

 private:
  std::vector<int> knot_depths() const {
    const std::vector<double> pairs =
        wave_grids_.rest.knot_maxima(errors_.pairs_needed(format_), 0);
    std::vector<int> depths(pairs.begin(), pairs.end());
    // A plane that reaches y = 0 needs its first knot, to vanish there.
    for (auto row = depths.begin(); row != depths.end(); row += wave_grids_.rest.y().knots()) {
      *row = *std::max_element(row, row + quartic);
    }
    return depths;
  }

  void fill_waves() {
    SplineStack& splines = tables_.waves;
    splines = SplineStack(wave_grids_.rest.x(), wave_grids_.rest.y(), knot_depths());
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
  }

  /// Harmonic 0 is resampled with the time means, then joins the fluxes, so that a force reads one
  /// plane.
  void fill_means() {
    const int count = mean_grids_.rest.x().knots();
    force_.load_means();
    const NodeValues tail = force_.highest_degrees(mean_grids_);
    errors_.set_mean_tail(tail);
    force_.make_rows(mean_grids_, count);
    SplinePlane& plane = tables_.time_means = SplinePlane(flux_grid_.x(), flux_grid_.y());
    for (int i = 0; i < count; ++i) force_.to_knots(mean_grids_, i, 0, &plane.at(i, 0));
    if (tables_.has_redshift) fill_redshift_errors(tail);

    tables_.means = make_plane(flux_grid_, fluxes_.values());
    const std::span<Lanes> means = tables_.means.knots();
    for (std::size_t knot = 0; knot < means.size(); ++knot) {
      for (const int mean : {lane::radial_mean, lane::torque_mean}) {
        means[knot][mean] = tables_.time_means.knots()[knot][mean];
      }
    }
  }

  /// The solver's error, the polynomial's, and the distance of the spline from the node.
  void fill_redshift_errors(const NodeValues& tail) {
    std::vector<double> errors;
    for (const ScaledNode& node : force_.nodes()) {
      const double exact = scaled_redshift(node);
      const double served =
          tables_.kernels->lanes_at(tables_, tables_.time_means, node.orbit)[time_lane::redshift];
      const double miss = tail_factor * std::abs(tail[errors.size()][time_lane::redshift]) +
                          std::abs(served - exact);
      errors.push_back(node.data->redshift_error + miss / std::abs(exact));
    }
    const std::vector<double> at_knots = mean_grids_.rest.knot_maxima(errors, error_margin);
    for (std::size_t knot = 0; knot < at_knots.size(); ++knot) {
      tables_.time_means.knots()[knot][time_lane::redshift_error] = at_knots[knot];
    }
  }

  /// B-splines are positive and sum to one, so each lane becomes a smooth local mean of its knots.
  void fill_errors() {
    const FluxNodes::Errors from_fluxes = fluxes_.errors(flux_grid_, tables_);
    const std::vector<double> flux = flux_grid_.knot_maxima(from_fluxes.flux, error_margin);
    const std::vector<double> passed_on = flux_grid_.knot_maxima(from_fluxes.force, error_margin);
    const ForceErrors::Totals totals = errors_.totals(tables_);
    const std::vector<double> solver = mean_grids_.rest.knot_maxima(totals.solver, 0);
    const std::vector<double> own =
        mean_grids_.rest.knot_maxima(totals.interpolation, error_margin);
    const std::span<Lanes> means = tables_.means.knots();
    for (std::size_t knot = 0; knot < means.size(); ++knot) {
      const double error = solver[knot] + own[knot] + passed_on[knot];
      // Where no digit is left, even the size of the force between the nodes is unknown.
      means[knot][lane::force_error] = error * (1 + error);
      means[knot][lane::flux_error] = flux[knot];
    }
  }

  Tables& tables_;
  int format_;
  ForceGrids<quintic> mean_grids_;
  ForceGrids<quartic> wave_grids_;
  Resampler<quintic> flux_grid_;
  ForceNodes force_;
  FluxNodes fluxes_;
  ForceErrors errors_;
};

}  // namespace

std::shared_ptr<const Tables> build_tables(const store::Contents& contents,
                                           std::filesystem::path path, const Kernels& kernels) {
  const auto tables = std::make_shared<Tables>(contents.chart, std::move(path), kernels);
  tables->has_redshift = contents.has_redshift;
  tables->amplitude_l_max = contents.amplitude_l_max;
  // Contents that were made in memory have no file.
  tables->open_amplitudes = [chart = contents.chart, shape = contents.amplitude_shape,
                             file = contents.file, in_memory = contents.amplitudes,
                             transform = kernels.transform] {
    return build_amplitudes(
        chart, shape, in_memory.empty() ? store::read_amplitudes(file) : in_memory, transform);
  };
  TableBuilder(contents, *tables).build();
  return tables;
}

}  // namespace gsfdb::detail

namespace gsfdb {

Model::Model() : Model(default_database()) {}

Model::Model(const std::filesystem::path& database)
    : Model(detail::build_tables(store::read_contents(database), database)) {}

}  // namespace gsfdb
