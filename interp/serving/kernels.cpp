#include "interp/serving/kernels.hpp"

#include <algorithm>
#include <bit>

#include "interp/serving/even_plane_loops.hpp"
#include "interp/serving/force_slopes.hpp"
#include "interp/serving/force_table.hpp"
#include "interp/serving/series_sum.hpp"
#include "interp/splines/spline_loops.hpp"
#include "interp/splines/transform.hpp"
#include "numerics/cos_sin.hpp"
#include "numerics/targets.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

template <int width>
ChartPoint fill_series(const ForceTable& table, Orbit orbit, ForceKind kind, OrbitSeries& series) {
  const ChartPoint point = table.means.locate(orbit);
  const Scales scales(orbit.p, orbit.e);
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));

  using Loops = SplineLoops<width>;
  const Lanes means = even_lanes<width>(table.means, orbit, point);

  auto& waves = series.waves;
  const CellPoint at = table.waves.locate(point.x, point.y);
  const CellView cell = table.waves.view(at);
  series.pairs = cell.planes;
  Loops::blend(cell, Loops::template weights<quartic>(at.t_x),
               Loops::template weights<quartic>(at.t_y), scales.waves(point.y), waves.data());
  std::fill_n(&waves[8 * series.pairs], 8, 0.0);

  const bool hybrid = kind == ForceKind::hybrid;
  const double torque = means[hybrid ? lane::flux_torque : lane::torque_mean] * scales.torque_diss;
  store_four(series.mean.data(), {means[lane::radial_mean], 0, 0, torque});
  if (hybrid) {
    const double sine =
        balancing_radial_sine(frame, means[lane::flux_excess] * scales.excess,
                              {waves[wave_index(1, torque_diss)], waves[wave_index(2, torque_diss)],
                               waves[wave_index(3, torque_diss)]});
    store_four(waves.data(), {waves[radial_cons], sine, waves[torque_cons], waves[torque_diss]});
  }
  series.frame = std::bit_cast<decltype(series.frame)>(frame);
  series.error = means[lane::force_error];
  series.force_at = table.kernels->force_at;
  return point;
}

template <int width>
Force force_at(const OrbitSeries& series, double chi) {
  const auto [c, s] = cos_sin_moderate(chi);
  const ForceBasis<double> basis = series.force_frame().at(c, s);
  const Harmonic sum = sum_series<width>(series, c, s);
  return assemble_force(basis, sum, series.error);
}

template <int width>
Lanes lanes_at(const EvenPlane& plane, Orbit orbit) {
  return even_lanes<width>(plane, orbit, plane.locate(orbit));
}

template <int width>
void blend(const CellView& cell, const Weights<quartic>& along_x, const Weights<quartic>& along_y,
           double* out) {
  SplineLoops<width>::blend(cell, along_x, along_y, {1, 1, 1, 1}, out);
}

template <class Target, class Short = typename Target::Short>
constexpr Kernels kernels_for() {
  constexpr int width = Target::width;
  return {
      Target::name,
      Target::template run<fill_series<width>, const ForceTable&, Orbit, ForceKind, OrbitSeries&>,
      Short::template run<force_at<Short::width>, const OrbitSeries&, double>,
      Short::template run<force_slopes<Short::width>, const ForceTable&, Orbit, double, ForceKind,
                          const OrbitSeries&, const ChartPoint&>,
      Short::template run<lanes_at<Short::width>, const EvenPlane&, Orbit>,
      Target::template run<blend<width>, const CellView&, const Weights<quartic>&,
                           const Weights<quartic>&, double*>,
      Target::template run<transform<width>, const double*, int, int, const Lanes*, Lanes*>};
}

}  // namespace

std::span<const Kernels> supported_kernels() {
  return simd::supported([](auto target) { return kernels_for<decltype(target)>(); });
}

}  // namespace gsfdb::detail
