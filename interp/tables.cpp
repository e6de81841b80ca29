// Evaluating the tables. table_builder.cpp fills them.
#include "interp/tables.hpp"

#include <cmath>

#include "interp/dual.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

static_assert(std::tuple_size_v<decltype(OrbitSeries::waves)> >= 4 * store::max_harmonics);

constexpr Lanes unscaled{{1, 1, 1, 1, 1, 1, 1, 1}};

/// Where the four series of one harmonic lie in `OrbitSeries::waves`.
enum Series : int { radial_cons, radial_diss, torque_cons, torque_diss };
constexpr int wave_index(int n, Series series) { return 4 * (n - 1) + series; }

/// The cell that holds a point of the chart, and the weights of its knots.
struct Stencil {
  Stencil(const SplineStack& splines, double x, double y)
      : row(splines.x().cell(x)),
        column(splines.y().cell(y)),
        along_x(splines.x().weights(row, x)),
        along_y(splines.y().weights(column, y)) {}

  int row, column;
  SplineWeights along_x, along_y;
};

SecularChange<double> rescaled_change(Orbit orbit, const Lanes& lanes) {
  const Scales scales(orbit.p, orbit.e);
  return {lanes[flux_lane::torque] * scales.torque_diss, lanes[flux_lane::excess] * scales.excess};
}

}  // namespace

void Tables::fill_series(Orbit orbit, ForceKind kind, OrbitSeries& series) const {
  const auto [x, y] = locate_(orbit.p, orbit.e);
  const Scales scales(orbit.p, orbit.e);
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  const Stencil at(splines_, x, y);

  alignas(Lanes) std::array<double, 8 * plane::first_wave> slow;
  kernels_->blend(splines_.view(at.row, at.column, 0, plane::first_wave), at.along_x, at.along_y,
                  unscaled, slow.data());
  const double* flux = &slow[8 * plane::flux];
  const double* mean = &slow[8 * plane::mean];

  const auto w = scales.waves(y);
  series.pairs = splines_.depth(at.row, at.column) - plane::first_wave;
  kernels_->blend(splines_.view(at.row, at.column, plane::first_wave, series.pairs), at.along_x,
                  at.along_y, {{w[0], w[1], w[2], w[3], w[0], w[1], w[2], w[3]}},
                  series.waves.data());

  series.radial_mean = mean[mean_lane::radial];
  series.torque_mean = mean[mean_lane::torque] * scales.torque_diss;
  if (kind == ForceKind::hybrid) {
    auto& waves = series.waves;
    series.torque_mean = flux[flux_lane::torque] * scales.torque_diss;
    waves[wave_index(1, radial_diss)] =
        balancing_radial_sine(frame, flux[flux_lane::excess] * scales.excess,
                              {waves[wave_index(1, torque_diss)], waves[wave_index(2, torque_diss)],
                               waves[wave_index(3, torque_diss)]});
  }
  series.p = frame.p;
  series.e = frame.e;
  series.inverse_p = frame.inverse_p;
  series.inverse_energy = frame.inverse_energy;
  series.angular_momentum = frame.angular_momentum;
  series.error = mean[mean_lane::force_error];
  series.kernels = kernels_;
}

std::vector<Harmonic> Tables::harmonics(Orbit orbit, ForceKind kind) const {
  OrbitSeries series;
  fill_series(orbit, kind, series);
  std::vector<Harmonic> harmonics(2 * series.pairs + 1);
  harmonics[0] = {.radial_cons = series.radial_mean, .torque_diss = series.torque_mean};
  for (int n = 1; n <= 2 * series.pairs; ++n) {
    const double* wave = &series.waves[wave_index(n, radial_cons)];
    harmonics[n] = {wave[radial_cons], wave[radial_diss], wave[torque_cons], wave[torque_diss]};
  }
  return harmonics;
}

ForceDerivatives Tables::derivatives(Orbit orbit, double chi, ForceKind kind) const {
  const Dual p(orbit.p, {1, 0, 0});
  const Dual e(orbit.e, {0, 1, 0});
  const ChartPoint<Dual> point = locate_(p, e);
  const Stencil at(splines_, point.x.value, point.y.value);
  const int depth = splines_.depth(at.row, at.column);
  const CellView cell = splines_.view(at.row, at.column, 0, depth);

  std::array<double, 8 * plane::first_wave + 4 * store::max_harmonics> values, d_dx, d_dy;
  kernels_->blend(cell, at.along_x, at.along_y, unscaled, values.data());
  kernels_->blend(cell, splines_.x().slopes(at.row, point.x.value), at.along_y, unscaled,
                  d_dx.data());
  kernels_->blend(cell, at.along_x, splines_.y().slopes(at.column, point.y.value), unscaled,
                  d_dy.data());
  const auto lane = [&](int plane, int index) {
    const int k = 8 * plane + index;
    return Dual::chain(values[k], d_dx[k], point.x, d_dy[k], point.y);
  };
  const auto wave = [&](int n, Series series) {
    return lane(plane::first_wave, wave_index(n, series));
  };

  const Dual cos_chi(std::cos(chi), {0, 0, -std::sin(chi)});
  const Dual sin_chi(std::sin(chi), {0, 0, std::cos(chi)});
  std::array<Dual, 4> sum;
  double c = 1;
  double s = 0;
  for (int n = 1; n <= 2 * (depth - plane::first_wave); ++n) {
    const double next_c = c * cos_chi.value - s * sin_chi.value;
    s = s * cos_chi.value + c * sin_chi.value;
    c = next_c;
    const Dual cosine(c, {0, 0, -n * s});
    const Dual sine(s, {0, 0, n * c});
    sum[radial_cons] = sum[radial_cons] + wave(n, radial_cons) * cosine;
    sum[radial_diss] = sum[radial_diss] + wave(n, radial_diss) * sine;
    sum[torque_cons] = sum[torque_cons] + wave(n, torque_cons) * sine;
    sum[torque_diss] = sum[torque_diss] + wave(n, torque_diss) * cosine;
  }

  const Scales scales(p, e);
  const auto w = scales.waves(point.y);
  const auto frame = force_frame(Geodesic(p, e));
  Dual radial = lane(plane::mean, mean_lane::radial) + w[radial_cons] * sum[radial_cons] +
                w[radial_diss] * sum[radial_diss];
  Dual torque_mean = lane(plane::mean, mean_lane::torque);
  if (kind == ForceKind::hybrid) {
    torque_mean = lane(plane::flux, flux_lane::torque);
    const Dual balancing = balancing_radial_sine(
        frame, lane(plane::flux, flux_lane::excess) * scales.excess,
        {w[torque_diss] * wave(1, torque_diss), w[torque_diss] * wave(2, torque_diss),
         w[torque_diss] * wave(3, torque_diss)});
    radial = radial + (balancing - w[radial_diss] * wave(1, radial_diss)) * sin_chi;
  }
  const Dual torque = scales.torque_diss * torque_mean + w[torque_cons] * sum[torque_cons] +
                      w[torque_diss] * sum[torque_diss];

  const auto basis = frame.at(cos_chi, sin_chi);
  const auto slope = [t = basis.t(radial, torque), r = basis.r(radial),
                      phi = basis.phi(torque)](int k) {
    return ForceVector{t.slope[k], r.slope[k], phi.slope[k]};
  };
  return {.value = {}, .d_dp = slope(0), .d_de = slope(1), .d_dchi = slope(2)};
}

Lanes Tables::lanes(Orbit orbit, int plane) const {
  const auto [x, y] = locate_(orbit.p, orbit.e);
  const Stencil at(splines_, x, y);
  Lanes lanes;
  kernels_->blend(splines_.view(at.row, at.column, plane, 1), at.along_x, at.along_y, unscaled,
                  lanes.data());
  return lanes;
}

double Tables::force_error(Orbit orbit) const {
  return lanes(orbit, plane::mean)[mean_lane::force_error];
}

SecularChange<double> Tables::secular_change(Orbit orbit) const {
  return rescaled_change(orbit, lanes(orbit, plane::flux));
}

Fluxes Tables::fluxes(Orbit orbit) const {
  const Lanes flux = lanes(orbit, plane::flux);
  Fluxes fluxes = total_fluxes(orbit, rescaled_change(orbit, flux));
  const double scale = horizon_scale(orbit);
  fluxes.energy_horizon = fluxes.energy * scale * flux[flux_lane::energy_horizon];
  fluxes.angular_momentum_horizon =
      fluxes.angular_momentum * scale * flux[flux_lane::angular_momentum_horizon];
  fluxes.energy_infinity = fluxes.energy - fluxes.energy_horizon;
  fluxes.angular_momentum_infinity = fluxes.angular_momentum - fluxes.angular_momentum_horizon;
  fluxes.error = flux[flux_lane::flux_error];
  return fluxes;
}

double Tables::alpha(Orbit orbit) const {
  return lanes(orbit, plane::mean)[mean_lane::alpha] * alpha_scale(orbit);
}

}  // namespace gsfdb::detail
