// The derivatives of the served force: those of its splines, carried through the same formulas.
#include <array>
#include <cmath>

#include "interp/dual.hpp"
#include "interp/spline_loops.hpp"
#include "interp/tables.hpp"
#include "orbit/cos_sin.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

/// Interpolated quantities, with their derivatives in x and y per cell.
template <class Values>
struct Sloped {
  Values value, d_dx, d_dy;
};

using Waves = decltype(OrbitSeries::waves);

/// The weights at a position in a cell, and their derivatives.
template <int order>
struct SlopedWeights {
  explicit SlopedWeights(double t)
      : value(PortableLoops::weights<order>(t)),
        slope(PortableLoops::weights<order>(t, spline_basis_slopes<order>)) {}

  Weights<order> value, slope;
};

/// Carries derivatives per cell of a spline over to p and e.
template <int order>
class ChainRule {
 public:
  ChainRule(const SplineCells<order>& cells, const ChartPoint<Dual>& point)
      : x_(point.x * cells.x().cells), y_(point.y * cells.y().cells) {}

  template <class Values>
  Dual operator()(const Sloped<Values>& values, int k) const {
    return Dual::chain(values.value[k], values.d_dx[k], x_, values.d_dy[k], y_);
  }

 private:
  Dual x_, y_;
};

Sloped<Lanes> sloped_means(const SplinePlane& means, const ChartPoint<Dual>& point) {
  const CellPoint at = means.locate(point.x.value, point.y.value);
  const SlopedWeights<quintic> x(at.t_x);
  const SlopedWeights<quintic> y(at.t_y);
  return {PortableLoops::blend(means, at, x.value, y.value),
          PortableLoops::blend(means, at, x.slope, y.value),
          PortableLoops::blend(means, at, x.value, y.slope)};
}

/// Returns the number of pairs of harmonics.
int blend_waves(const Tables& tables, const ChartPoint<Dual>& point, Sloped<Waves>& waves) {
  const CellPoint at = tables.waves.locate(point.x.value, point.y.value);
  const CellView cell = tables.waves.view(at);
  const SlopedWeights<quartic> x(at.t_x);
  const SlopedWeights<quartic> y(at.t_y);
  tables.kernels->blend(cell, x.value, y.value, waves.value.data());
  tables.kernels->blend(cell, x.slope, y.value, waves.d_dx.data());
  tables.kernels->blend(cell, x.value, y.slope, waves.d_dy.data());
  return cell.planes;
}

/// The four series from n = 1 on, still without their scales.
std::array<Dual, 4> sum_waves(const Sloped<Waves>& waves, int pairs, CosSin phase,
                              const ChainRule<quartic>& chain) {
  Sloped<std::array<double, 4>> sum{};
  std::array<double, 4> d_dchi{};
  double c = 1;
  double s = 0;
  for (int n = 1; n <= 2 * pairs; ++n) {
    const double next_c = c * phase.cos - s * phase.sin;
    s = s * phase.cos + c * phase.sin;
    c = next_c;
    const std::array wave{c, s, s, c};
    const std::array slope{-n * s, n * c, n * c, -n * s};
    const int first = wave_index(n, radial_cons);
    for (int k = 0; k < 4; ++k) {
      sum.value[k] += waves.value[first + k] * wave[k];
      sum.d_dx[k] += waves.d_dx[first + k] * wave[k];
      sum.d_dy[k] += waves.d_dy[first + k] * wave[k];
      d_dchi[k] += waves.value[first + k] * slope[k];
    }
  }
  std::array<Dual, 4> result;
  for (int k = 0; k < 4; ++k) result[k] = chain(sum, k) + Dual(0, {0, 0, d_dchi[k]});
  return result;
}

}  // namespace

ForceDerivatives Tables::derivatives(Orbit orbit, double chi, ForceKind kind) const {
  const Dual p(orbit.p, {1, 0, 0});
  const Dual e(orbit.e, {0, 1, 0});
  const CosSin phase = cos_sin(chi);
  const Dual cos_chi(phase.cos, {0, 0, -phase.sin});
  const Dual sin_chi(phase.sin, {0, 0, phase.cos});
  const ChartPoint<Dual> point = locate(p, e);

  const Sloped<Lanes> mean_lanes = sloped_means(means, point);
  const ChainRule mean_chain(means, point);
  const auto mean = [&](int lane) { return mean_chain(mean_lanes, lane); };
  Sloped<Waves> wave_lanes;
  const int pairs = blend_waves(*this, point, wave_lanes);
  const ChainRule wave_chain(waves, point);
  const std::array<Dual, 4> sum = sum_waves(wave_lanes, pairs, phase, wave_chain);

  const Scales scales(p, e);
  const auto w = scales.waves(point.y);
  const auto frame = force_frame(Geodesic(p, e));
  const bool hybrid = kind == ForceKind::hybrid;
  const Dual torque = scales.torque_diss * mean(hybrid ? lane::flux_torque : lane::torque_mean) +
                      w[torque_cons] * sum[torque_cons] + w[torque_diss] * sum[torque_diss];
  Dual radial = mean(lane::radial_mean) + w[radial_cons] * sum[radial_cons] +
                w[radial_diss] * sum[radial_diss];
  if (hybrid) {
    const auto harmonic = [&](int n, Series series) {
      return w[series] * wave_chain(wave_lanes, wave_index(n, series));
    };
    const Dual balancing = balancing_radial_sine(
        frame, mean(lane::flux_excess) * scales.excess,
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

}  // namespace gsfdb::detail
