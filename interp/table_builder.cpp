// Turning a database's nodes into splines, with an estimate of their error.
#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/error_gauge.hpp"
#include "interp/resampler.hpp"
#include "interp/tables.hpp"

namespace gsfdb::detail {
namespace {

/// The interpolation error is taken as this many times the highest degrees.
constexpr double tail_factor = 2;
/// An error seen at one node is assumed to reach this many nodes beyond its neighbours.
constexpr int error_margin = 2;
/// Dropped harmonics may cause this share of the local force error, and at most this much.
constexpr double dropped_share = 0.2;
constexpr double dropped_limit = 3e-7;
/// The hybrid force needs harmonics 1 to 3.
constexpr int least_pairs = 2;

/// Enough cells that the spline adds little to the error of the polynomial, within a bound on
/// memory. The fluxes set the pace, being far more accurate than the force.
SplineAxis spline_axis(int force_nodes, int flux_nodes, double cells_per_flux_node) {
  const double cells = std::max(1.5 * force_nodes, cells_per_flux_node * flux_nodes);
  return {std::clamp(static_cast<int>(cells), 32, 128)};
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
  return -(26 * (knots[1][lane] + knots[3][lane]) + 66 * knots[2][lane] + knots[4][lane]);
}

}  // namespace

class TableBuilder {
 public:
  TableBuilder(const store::Contents& contents, Tables& tables)
      : contents_(contents),
        tables_(tables),
        x_(spline_axis(contents.force_shape.along_p, contents.flux_shape.along_p, 2)),
        y_(spline_axis(contents.force_shape.along_e, contents.flux_shape.along_e, 2.5)),
        force_grid_(contents.force_shape, x_, y_, *tables.kernels_),
        flux_grid_(contents.flux_shape, x_, y_, *tables.kernels_),
        pairs_(most_pairs(contents)),
        phases_(2 * pairs_ + 1) {
    nodes_.reserve(contents.forces.size());
    for (int index = 0; index < contents.force_shape.size(); ++index) {
      const Orbit orbit = store::node_orbit(contents.chart, contents.force_shape, index);
      const Scales scales(orbit.p, orbit.e);
      const store::ForceNode& data = contents.forces[index];
      nodes_.push_back({orbit, data, scales.torque_diss,
                        scales.waves(tables.locate_(orbit.p, orbit.e).y),
                        ErrorGauge(phases_, orbit, data.harmonics)});
    }
  }

  void build() {
    const NodeValues means = scaled_means();
    std::vector<double> errors = polynomial_force_errors(means);
    tables_.splines_ = SplineStack(x_, y_, knot_depths(errors));
    force_grid_.resample(means, tables_.splines_, plane::mean);
    fill_waves();
    fill_fluxes();
    add_serving_errors(errors);
    set_lane(plane::mean, mean_lane::force_error, force_grid_.knot_maxima(errors, error_margin));
  }

 private:
  struct Node {
    Orbit orbit;
    const store::ForceNode& data;
    double torque_scale;
    std::array<double, 4> wave_scales;
    ErrorGauge gauge;
  };

  static int most_pairs(const store::Contents& contents) {
    int pairs = least_pairs;
    for (const store::ForceNode& node : contents.forces) {
      pairs = std::max(pairs, static_cast<int>(node.harmonics.size()) / 2);
    }
    return pairs;
  }

  NodeValues scaled_means() const {
    NodeValues values(nodes_.size());
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      values[index][mean_lane::radial] = node.data.harmonics[0].radial_cons;
      values[index][mean_lane::torque] = node.data.harmonics[0].torque_diss / node.torque_scale;
      values[index][mean_lane::alpha] = node.data.alpha / alpha_scale(node.orbit);
    }
    return values;
  }

  /// Harmonics 2 pair + 1 and 2 pair + 2. Those that the solver left out count as zero.
  NodeValues scaled_waves(int pair) const {
    NodeValues values(nodes_.size());
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const auto& harmonics = nodes_[index].data.harmonics;
      const auto& w = nodes_[index].wave_scales;
      double* lane = values[index].data();
      for (int n = 2 * pair + 1; n <= 2 * pair + 2 && n < std::ssize(harmonics); ++n) {
        *lane++ = harmonics[n].radial_cons / w[0];
        *lane++ = harmonics[n].radial_diss / w[1];
        *lane++ = harmonics[n].torque_cons / w[2];
        *lane++ = harmonics[n].torque_diss / w[3];
      }
    }
    return values;
  }

  /// For each node, the harmonics of the part of its force that is due to the highest degrees.
  std::vector<std::vector<Harmonic>> force_tails(const NodeValues& means) const {
    std::vector<std::vector<Harmonic>> tails(nodes_.size());
    const NodeValues mean_tail = force_grid_.highest_degrees(means);
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      tails[index].resize(std::max<std::size_t>(node.data.harmonics.size(), 2 * least_pairs));
      tails[index][0] = {.radial_cons = mean_tail[index][mean_lane::radial],
                         .torque_diss = mean_tail[index][mean_lane::torque] * node.torque_scale};
    }
    for (int pair = 0; pair < pairs_; ++pair) {
      const NodeValues tail = force_grid_.highest_degrees(scaled_waves(pair));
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
  std::vector<double> polynomial_force_errors(const NodeValues& means) const {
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
    for (const double needed : force_grid_.knot_maxima(pairs, 0)) {
      depths.push_back(plane::first_wave + std::max(least_pairs, static_cast<int>(needed)));
    }
    return depths;
  }

  void fill_waves() {
    SplineStack& splines = tables_.splines_;
    for (int plane = plane::first_wave; plane < splines.planes(); ++plane) {
      force_grid_.resample(scaled_waves(plane - plane::first_wave), splines, plane);
      // The scales hold one power of e. Harmonics from 2 on get their second one here, which
      // unlike a division does not magnify the errors of the nodes nearest to e = 0.
      for (int i = 0; i < x_.knots(); ++i) {
        if (splines.first_kept(plane, i) > 0) continue;
        Lanes* knots = &splines.at(plane, i, 0);
        for (int lane = plane == plane::first_wave ? 4 : 0; lane < 8; ++lane) {
          knots[0][lane] = vanishing_coefficient(knots, lane);
        }
      }
    }
  }

  void fill_fluxes() {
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
      lanes[flux_lane::torque] = changes[index].torque / scales.torque_diss;
      lanes[flux_lane::excess] = changes[index].excess / scales.excess;
      lanes[flux_lane::energy_horizon] =
          fluxes.energy_horizon / (fluxes.energy * horizon_scale(orbit));
      lanes[flux_lane::angular_momentum_horizon] =
          fluxes.angular_momentum_horizon / (fluxes.angular_momentum * horizon_scale(orbit));
    }
    flux_grid_.resample(values, tables_.splines_, plane::flux);

    const NodeValues tails = flux_grid_.highest_degrees(values);
    std::vector<double> errors(count);
    for (int index = 0; index < count; ++index) {
      const Orbit orbit = orbits[index];
      const Scales scales(orbit.p, orbit.e);
      const SecularChange<double> exact = changes[index];
      const SecularChange<double> served = tables_.secular_change(orbit);
      const SecularChange<double> tail{tails[index][flux_lane::torque] * scales.torque_diss,
                                       tails[index][flux_lane::excess] * scales.excess};
      errors[index] =
          contents_.fluxes[index].error + tail_factor * flux_error_of(orbit, exact, tail) +
          flux_error_of(orbit, exact, {served.torque - exact.torque, served.excess - exact.excess});
    }
    set_lane(plane::flux, flux_lane::flux_error, flux_grid_.knot_maxima(errors, error_margin));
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
      // Where no digit is left, even the size of the force between the nodes is unknown.
      errors[index] *= 1 + errors[index];
    }
  }

  /// B-splines are positive and sum to one, so the lane becomes a smooth local mean of these.
  void set_lane(int plane, int lane, const std::vector<double>& at_knots) {
    for (int i = 0; i < x_.knots(); ++i) {
      for (int j = 0; j < y_.knots(); ++j) {
        tables_.splines_.at(plane, i, j)[lane] = at_knots[i * y_.knots() + j];
      }
    }
  }

  const store::Contents& contents_;
  Tables& tables_;
  SplineAxis x_, y_;
  Resampler force_grid_, flux_grid_;
  int pairs_;
  GaugePhases phases_;
  std::vector<Node> nodes_;
};

Tables::Tables(const store::Contents& contents, std::filesystem::path source,
               const Kernels& kernels)
    : source_(std::move(source)),
      domain_{contents.chart.gap_min, contents.chart.p_max, contents.chart.e_max},
      locate_(contents.chart),
      kernels_(&kernels) {
  TableBuilder(contents, *this).build();
}

}  // namespace gsfdb::detail
