// Evaluating the tables. table_builder.cpp fills them, and kernels.cpp has the force itself.
#include "interp/tables.hpp"

#include <cmath>

#include "interp/dual.hpp"
#include "interp/loops.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

constexpr std::size_t wave_capacity = std::tuple_size_v<decltype(OrbitSeries::waves)>;
static_assert(wave_capacity >= 4 * store::max_harmonics);

using PortableLoops = Loops<2>;

Lanes means_at(const Tables& tables, Orbit orbit, int plane) {
  const auto [x, y] = tables.locate(orbit.p, orbit.e);
  const auto at = tables.means.stencil(x, y);
  Lanes lanes;
  PortableLoops::blend(tables.means.view(at, plane, 1), at.along_x, at.along_y, unscaled,
                       lanes.data());
  return lanes;
}

SecularChange<double> rescaled_change(Orbit orbit, const Lanes& lanes) {
  const Scales scales(orbit.p, orbit.e);
  return {lanes[lane::flux_torque] * scales.torque_diss, lanes[lane::flux_excess] * scales.excess};
}

/// The first lanes of a stack at one point, with their derivatives.
template <std::size_t capacity>
class SlopedLanes {
 public:
  template <int order>
  SlopedLanes(const SplineStack<order>& stack, const ChartPoint<Dual>& point) : point_(point) {
    const auto at = stack.stencil(point.x.value, point.y.value);
    planes_ = std::min<int>(stack.depth(at), capacity / 8);
    const CellView cell = stack.view(at, 0, planes_);
    PortableLoops::blend(cell, at.along_x, at.along_y, unscaled, values_.data());
    PortableLoops::blend(cell, spline_slopes<order>(at.t_x, stack.x().cells), at.along_y, unscaled,
                         d_dx_.data());
    PortableLoops::blend(cell, at.along_x, spline_slopes<order>(at.t_y, stack.y().cells), unscaled,
                         d_dy_.data());
  }

  int planes() const { return planes_; }
  Dual operator[](int k) const {
    return Dual::chain(values_[k], d_dx_[k], point_.x, d_dy_[k], point_.y);
  }

 private:
  ChartPoint<Dual> point_;
  int planes_;
  std::array<double, capacity> values_, d_dx_, d_dy_;
};

/// The four series from n = 1 on, still without their scales.
std::array<Dual, 4> sum_waves(const SlopedLanes<wave_capacity>& waves, double cos_chi,
                              double sin_chi) {
  std::array<Dual, 4> sum;
  double c = 1;
  double s = 0;
  for (int n = 1; n <= 2 * waves.planes(); ++n) {
    const double next_c = c * cos_chi - s * sin_chi;
    s = s * cos_chi + c * sin_chi;
    c = next_c;
    const Dual cosine(c, {0, 0, -n * s});
    const Dual sine(s, {0, 0, n * c});
    for (const Series series : {radial_cons, radial_diss, torque_cons, torque_diss}) {
      const bool even = series == radial_cons || series == torque_diss;
      sum[series] = sum[series] + waves[wave_index(n, series)] * (even ? cosine : sine);
    }
  }
  return sum;
}

}  // namespace

std::vector<Harmonic> Tables::harmonics(Orbit orbit, ForceKind kind) const {
  OrbitSeries series;
  kernels->fill_series(*this, orbit, kind, series);
  std::vector<Harmonic> harmonics(2 * series.pairs + 1);
  harmonics[0] = {.radial_cons = series.radial_mean, .torque_diss = series.torque_mean};
  for (int n = 1; n <= 2 * series.pairs; ++n) {
    const double* wave = &series.waves[wave_index(n, radial_cons)];
    harmonics[n] = {wave[radial_cons], wave[radial_diss], wave[torque_cons], wave[torque_diss]};
  }
  harmonics[1].radial_diss += series.radial_sine_change;
  return harmonics;
}

ForceDerivatives Tables::derivatives(Orbit orbit, double chi, ForceKind kind) const {
  const Dual p(orbit.p, {1, 0, 0});
  const Dual e(orbit.e, {0, 1, 0});
  const Dual cos_chi(std::cos(chi), {0, 0, -std::sin(chi)});
  const Dual sin_chi(std::sin(chi), {0, 0, std::cos(chi)});
  const ChartPoint<Dual> point = locate(p, e);
  const SlopedLanes<8> mean(means, point);
  const SlopedLanes<wave_capacity> wave(waves, point);
  const std::array<Dual, 4> sum = sum_waves(wave, cos_chi.value, sin_chi.value);

  const Scales scales(p, e);
  const auto w = scales.waves(point.y);
  const auto frame = force_frame(Geodesic(p, e));
  const bool hybrid = kind == ForceKind::hybrid;
  const Dual torque = scales.torque_diss * mean[hybrid ? lane::flux_torque : lane::torque_mean] +
                      w[torque_cons] * sum[torque_cons] + w[torque_diss] * sum[torque_diss];
  Dual radial = mean[lane::radial_mean] + w[radial_cons] * sum[radial_cons] +
                w[radial_diss] * sum[radial_diss];
  if (hybrid) {
    const auto harmonic = [&](int n, Series series) {
      return w[series] * wave[wave_index(n, series)];
    };
    const Dual balancing = balancing_radial_sine(
        frame, mean[lane::flux_excess] * scales.excess,
        {harmonic(1, torque_diss), harmonic(2, torque_diss), harmonic(3, torque_diss)});
    radial = radial + (balancing - harmonic(1, radial_diss)) * sin_chi;
  }

  const auto basis = frame.at(cos_chi, sin_chi);
  const Dual t = basis.t(radial, torque);
  const Dual r = basis.r(radial);
  const Dual phi = basis.phi(torque);
  const auto slope = [&](int k) { return ForceVector{t.slope[k], r.slope[k], phi.slope[k]}; };
  return {.value = {}, .d_dp = slope(0), .d_de = slope(1), .d_dchi = slope(2)};
}

double Tables::force_error(Orbit orbit) const {
  OrbitSeries series;
  kernels->fill_series(*this, orbit, ForceKind::lorenz, series);
  return series.error;
}

SecularChange<double> Tables::secular_change(Orbit orbit) const {
  return rescaled_change(orbit, means_at(*this, orbit, plane::main));
}

Fluxes Tables::fluxes(Orbit orbit) const {
  const Lanes lanes = means_at(*this, orbit, plane::main);
  Fluxes fluxes = total_fluxes(orbit, rescaled_change(orbit, lanes));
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
  return means_at(*this, orbit, plane::alpha)[lane::alpha] * alpha_scale(orbit);
}

}  // namespace gsfdb::detail
