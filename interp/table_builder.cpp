// Turning a database's nodes into splines, with an estimate of their error.
#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/error_gauge.hpp"
#include "interp/resampler.hpp"
#include "interp/scaled_forces.hpp"
#include "interp/tables.hpp"

namespace gsfdb::detail {
namespace {

/// The interpolation error is taken as this many times the highest degrees.
constexpr double tail_factor = 2;
/// An error seen at one node is assumed to reach this many nodes beyond its neighbours.
constexpr int error_margin = 2;
/// Dropped harmonics may cause this share of the local force error, and at most this much.
constexpr double dropped_share = 0.2;
constexpr double dropped_limit = 1e-6;
/// The hybrid force needs harmonics 1 to 3.
constexpr int least_pairs = 2;

/// Enough cells that a spline adds little to the error of its polynomial, within a bound on memory.
template <int order>
SplineAxis<order> spline_axis(double wanted_cells) {
  return {std::clamp(static_cast<int>(wanted_cells), 32, 128)};
}

/// The fluxes set the pace for the means, being far more accurate than the force.
Resampler<quintic> mean_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels) {
  const store::GridShape force = contents.force_shape;
  const store::GridShape flux = contents.flux_shape;
  return {shape,
          spline_axis<quintic>(
              std::max(1.5 * contents.dipole_factor * force.along_p, 2.0 * flux.along_p)),
          spline_axis<quintic>(std::max(1.5 * force.along_e, 2.5 * flux.along_e)), kernels};
}

Resampler<quartic> wave_resampler(const store::Contents& contents, store::GridShape shape,
                                  const Kernels& kernels) {
  const int along_p = contents.dipole_factor * contents.force_shape.along_p;
  return {shape, spline_axis<quartic>(std::max(64, 2 * along_p)),
          spline_axis<quartic>(std::max(48, 2 * shape.along_e)), kernels};
}

/// The flux error that a change in `SecularChange` can cause.
double flux_error_of(Orbit orbit, SecularChange<double> value, SecularChange<double> change) {
  const double omega = chi_mean_dphi_dt(orbit);
  const double e2 = orbit.e * orbit.e;
  return std::max(std::abs(change.torque / value.torque),
                  std::abs((omega * change.torque + e2 * change.excess) /
                           (omega * value.torque + e2 * value.excess)));
}

/// The coefficient of the first knot that makes the spline vanish at y = 0.
double vanishing_coefficient(const Lanes* knots, int lane) {
  const auto& weights = spline_basis<quartic>[0];
  double rest = 0;
  for (int j = 1; j < quartic; ++j) rest += weights[j] * knots[j][lane];
  return -rest / weights[0];
}

class TableBuilder {
 public:
  TableBuilder(const store::Contents& contents, Tables& tables)
      : contents_(contents),
        tables_(tables),
        force_grid_(mean_resampler(contents, contents.force_shape, *tables.kernels)),
        flux_grid_(mean_resampler(contents, contents.flux_shape, *tables.kernels)),
        wave_grid_(wave_resampler(contents, contents.force_shape, *tables.kernels)),
        dipole_mean_grid_(mean_resampler(contents, densest_shape(contents), *tables.kernels)),
        dipole_wave_grid_(wave_resampler(contents, densest_shape(contents), *tables.kernels)),
        forces_(contents.chart, contents.force_shape, contents.forces),
        dipoles_(contents.chart, store::dipole_shape(contents.force_shape, contents.dipole_factor),
                 contents.dipoles),
        pairs_(most_pairs(contents)),
        phases_(2 * pairs_ + 1) {
    nodes_.reserve(contents.forces.size());
    for (std::size_t index = 0; index < contents.forces.size(); ++index) {
      const ScaledForces::Node& node = forces_.nodes()[index];
      const store::ForceNode& data = contents.forces[index];
      nodes_.push_back({node, data, ErrorGauge(phases_, node.orbit, data.harmonics)});
    }
  }

  void build() {
    const SplitPlane means = scaled_means();
    std::vector<double> errors = polynomial_force_errors(means);
    tables_.waves = wave_grid_.make_stack(knot_depths(errors));
    fill_waves();
    tables_.means = force_grid_.make_stack(plane::count);
    const std::vector<double> from_fluxes = fill_fluxes();
    fill_means(means);
    add_serving_errors(errors);
    std::vector<double> at_knots = force_grid_.knot_maxima(errors, error_margin);
    for (std::size_t knot = 0; knot < at_knots.size(); ++knot) {
      const double error = at_knots[knot] + from_fluxes[knot];
      // Where no digit is left, even the size of the force between the nodes is unknown.
      at_knots[knot] = error * (1 + error);
    }
    set_lane(lane::force_error, at_knots);
  }

 private:
  struct Node : ScaledForces::Node {
    const store::ForceNode& data;
    ErrorGauge gauge;
  };

  static store::GridShape densest_shape(const store::Contents& contents) {
    return {contents.dipole_factor * contents.force_shape.along_p, contents.force_shape.along_e};
  }

  static int most_pairs(const store::Contents& contents) {
    int pairs = least_pairs;
    for (const store::ForceNode& node : contents.forces) {
      pairs = std::max(pairs, static_cast<int>(node.harmonics.size()) / 2);
    }
    return pairs;
  }

  SplitPlane scaled_means() const {
    NodeValues values = forces_.means();
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      values[index][lane::alpha] = nodes_[index].data.alpha / alpha_scale(nodes_[index].orbit);
    }
    return {contents_, std::move(values), dipoles_.means()};
  }

  SplitPlane scaled_waves(int pair) const {
    const bool has_dipole = 2 * pair + 2 < store::dipole_harmonics;
    return {contents_, forces_.waves(pair), has_dipole ? dipoles_.waves(pair) : NodeValues{}};
  }

  /// For each node, the harmonics of the part of its force that is due to the highest degrees.
  std::vector<std::vector<Harmonic>> force_tails(const SplitPlane& means) const {
    std::vector<std::vector<Harmonic>> tails(nodes_.size());
    const NodeValues mean_tail = means.highest_degrees(force_grid_, dipole_mean_grid_);
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      tails[index].resize(std::max<std::size_t>(node.data.harmonics.size(), 2 * least_pairs));
      tails[index][0] = {.radial_cons = mean_tail[index][lane::radial_mean],
                         .torque_diss = mean_tail[index][lane::torque_mean] * node.torque_scale};
    }
    for (int pair = 0; pair < pairs_; ++pair) {
      const NodeValues tail = scaled_waves(pair).highest_degrees(force_grid_, dipole_mean_grid_);
      for (std::size_t index = 0; index < nodes_.size(); ++index) {
        const auto& w = nodes_[index].wave_scales;
        const double* lane = tail[index].data();
        for (int n = 2 * pair + 1; n <= 2 * pair + 2 && n < std::ssize(tails[index]); ++n) {
          tails[index][n] = {lane[0] * w[0], lane[1] * w[1], lane[2] * w[2], lane[3] * w[3]};
          lane += 4;
        }
      }
    }
    return tails;
  }

  /// The solver's error and that of the polynomial, near each node.
  std::vector<double> polynomial_force_errors(const SplitPlane& means) const {
    std::vector<std::vector<Harmonic>> tails = force_tails(means);
    std::vector<double> errors(nodes_.size());
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      std::vector<Harmonic>& tail = tails[index];
      // The hybrid force passes errors of the torque on to one radial coefficient.
      const double passed_on =
          balancing_radial_sine(force_frame(Geodesic(node.orbit.p, node.orbit.e)), 0.0,
                                {tail[1].torque_diss, tail[2].torque_diss, tail[3].torque_diss});
      if (std::abs(passed_on) > std::abs(tail[1].radial_diss)) tail[1].radial_diss = passed_on;
      errors[index] = node.data.error + tail_factor * node.gauge(tail);
    }
    return errors;
  }

  std::vector<int> knot_depths(const std::vector<double>& errors) const {
    std::vector<double> pairs(nodes_.size());
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const double allowed = std::min(dropped_limit, dropped_share * errors[index]);
      pairs[index] = nodes_[index].gauge.pairs_needed(nodes_[index].data.harmonics, allowed);
    }
    std::vector<int> depths;
    for (const double needed : wave_grid_.knot_maxima(pairs, 0)) {
      depths.push_back(std::max(least_pairs, static_cast<int>(needed)));
    }
    return depths;
  }

  void fill_waves() {
    auto& splines = tables_.waves;
    for (int plane = 0; plane < splines.planes(); ++plane) {
      scaled_waves(plane).resample(wave_grid_, dipole_wave_grid_, splines, plane);
      // The scales hold one power of e. Harmonics from 2 on get their second one here, which
      // unlike a division does not magnify the errors of the nodes nearest to e = 0.
      for (int i = 0; i < splines.x().knots(); ++i) {
        if (splines.first_kept(plane, i) > 0) continue;
        Lanes* knots = &splines.at(plane, i, 0);
        for (int lane = plane == 0 ? 4 : 0; lane < 8; ++lane) {
          knots[0][lane] = vanishing_coefficient(knots, lane);
        }
      }
    }
  }

  /// Returns, for each knot, the error that the fluxes pass on to the hybrid force.
  std::vector<double> fill_fluxes() {
    const int count = contents_.flux_shape.size();
    std::vector<Orbit> orbits(count);
    std::vector<SecularChange<double>> changes(count);
    NodeValues values(count);
    for (int index = 0; index < count; ++index) {
      const Orbit orbit = store::node_orbit(contents_.chart, contents_.flux_shape, index);
      const Fluxes& fluxes = contents_.fluxes[index];
      const Scales scales(orbit.p, orbit.e);
      orbits[index] = orbit;
      changes[index] = secular_change(orbit, fluxes);
      Lanes& lanes = values[index];
      lanes[lane::flux_torque] = changes[index].torque / scales.torque_diss;
      lanes[lane::flux_excess] = changes[index].excess / scales.excess;
      lanes[lane::energy_horizon] = fluxes.energy_horizon / (fluxes.energy * horizon_scale(orbit));
      lanes[lane::angular_momentum_horizon] =
          fluxes.angular_momentum_horizon / (fluxes.angular_momentum * horizon_scale(orbit));
    }
    flux_grid_.add_spline(values, tables_.means, plane::main);

    const NodeValues tails =
        flux_grid_.highest_degrees(values, Roughness::smooth, Roughness::smooth);
    std::vector<double> errors(count);
    std::vector<double> passed_on(count);
    for (int index = 0; index < count; ++index) {
      const Orbit orbit = orbits[index];
      const Scales scales(orbit.p, orbit.e);
      const SecularChange<double> exact = changes[index];
      const SecularChange<double> served = tables_.secular_change(orbit);
      const SecularChange<double> tail{tails[index][lane::flux_torque] * scales.torque_diss,
                                       tails[index][lane::flux_excess] * scales.excess};
      errors[index] =
          contents_.fluxes[index].error + tail_factor * flux_error_of(orbit, exact, tail) +
          flux_error_of(orbit, exact, {served.torque - exact.torque, served.excess - exact.excess});
      passed_on[index] = errors[index] + tail_factor * radial_share(orbit, tail.excess);
    }
    set_lane(lane::flux_error, flux_grid_.knot_maxima(errors, error_margin));
    return flux_grid_.knot_maxima(passed_on, error_margin);
  }

  /// The relative change in the hybrid force's leading radial sine, for a change in the excess.
  double radial_share(Orbit orbit, double excess_change) const {
    OrbitSeries series;
    tables_.kernels->fill_series(tables_, orbit, ForceKind::lorenz, series);
    const double sine = series.waves[wave_index(1, radial_diss)];
    const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
    return sine == 0 ? 0 : std::abs(balancing_radial_sine(frame, excess_change, {}) / sine);
  }

  /// Harmonic 0 joins the fluxes in the main plane, so that a force reads only that one.
  void fill_means(const SplitPlane& values) {
    auto& means = tables_.means;
    values.resample(force_grid_, dipole_mean_grid_, means, plane::alpha);
    for (int i = 0; i < means.x().knots(); ++i) {
      for (int j = 0; j < means.y().knots(); ++j) {
        for (const int mean : {lane::radial_mean, lane::torque_mean}) {
          means.at(plane::main, i, j)[mean] = means.at(plane::alpha, i, j)[mean];
        }
      }
    }
  }

  /// Adds the distance of the served force from each node. That takes in the spline, the dropped
  /// harmonics, and the hybrid correction, which would vanish for exact data.
  void add_serving_errors(std::vector<double>& errors) const {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      std::vector<Harmonic> miss = tables_.harmonics(node.orbit, ForceKind::hybrid);
      miss.resize(std::max(miss.size(), node.data.harmonics.size()));
      for (std::size_t n = 0; n < node.data.harmonics.size(); ++n) {
        miss[n].radial_cons -= node.data.harmonics[n].radial_cons;
        miss[n].radial_diss -= node.data.harmonics[n].radial_diss;
        miss[n].torque_cons -= node.data.harmonics[n].torque_cons;
        miss[n].torque_diss -= node.data.harmonics[n].torque_diss;
      }
      errors[index] += node.gauge(miss);
    }
  }

  /// B-splines are positive and sum to one, so the lane becomes a smooth local mean of these.
  void set_lane(int lane, const std::vector<double>& at_knots) {
    auto& means = tables_.means;
    auto value = at_knots.begin();
    for (int i = 0; i < means.x().knots(); ++i) {
      for (int j = 0; j < means.y().knots(); ++j) means.at(plane::main, i, j)[lane] = *value++;
    }
  }

  const store::Contents& contents_;
  Tables& tables_;
  Resampler<quintic> force_grid_, flux_grid_;
  Resampler<quartic> wave_grid_;
  Resampler<quintic> dipole_mean_grid_;
  Resampler<quartic> dipole_wave_grid_;
  ScaledForces forces_, dipoles_;
  int pairs_;
  GaugePhases phases_;
  std::vector<Node> nodes_;
};

}  // namespace

Tables::Tables(const store::Contents& contents, std::filesystem::path path,
               const Kernels& chosen_kernels)
    : source(std::move(path)),
      domain{contents.chart.gap_min, contents.chart.p_max, contents.chart.e_max},
      locate(contents.chart),
      kernels(&chosen_kernels) {
  TableBuilder(contents, *this).build();
}

}  // namespace gsfdb::detail
