#include "interp/serving/kernels.hpp"

#include <algorithm>
#include <bit>

#include "interp/serving/force_slopes.hpp"
#include "interp/serving/series_sum.hpp"
#include "interp/serving/tables.hpp"
#include "interp/splines/spline_loops.hpp"
#include "interp/splines/transform.hpp"
#include "orbit/cos_sin.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

template <int width>
ChartPoint fill_series(const Tables& tables, Orbit orbit, ForceKind kind, OrbitSeries& series) {
  const ChartPoint point = tables.locate(orbit);
  const Scales scales(orbit.p, orbit.e);
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));

  using Loops = SplineLoops<width>;
  const Lanes means = Loops::value(tables.means, point.x, point.y);

  auto& waves = series.waves;
  const CellPoint at = tables.waves.locate(point.x, point.y);
  const CellView cell = tables.waves.view(at);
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
  series.force_at = tables.kernels->force_at;
  return point;
}

template <int width>
Force force_at(const OrbitSeries& series, double chi) {
  const auto [c, s] = cos_sin_moderate(chi);
  const auto& a = series.frame;
  const ForceFrame<double> frame{a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]};
  const ForceBasis<double> basis = frame.at(c, s);
  const Harmonic sum = sum_series<width>(series, c, s);
  return assemble_force(basis, sum, series.error);
}

template <int width>
Lanes lanes_at(const Tables& tables, const SplinePlane& plane, Orbit orbit) {
  const ChartPoint point = tables.locate(orbit);
  return SplineLoops<width>::value(plane, point.x, point.y);
}

template <int width>
void blend(const CellView& cell, const Weights<quartic>& along_x, const Weights<quartic>& along_y,
           double* out) {
  SplineLoops<width>::blend(cell, along_x, along_y, {1, 1, 1, 1}, out);
}

// Each `run` takes in all that `function` calls, and so compiles it for its own target. Clang's
// `flatten` takes in one level only, so the build raises its limit for inlining in this file.
struct Portable {
  template <auto function, class... Arguments>
  [[gnu::flatten]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};

#if defined(__x86_64__)
struct Avx2 {
  template <auto function, class... Arguments>
  [[gnu::flatten, gnu::target("avx2,fma")]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};

struct Avx512 {
  template <auto function, class... Arguments>
  [[gnu::flatten, gnu::target("avx512f,avx512vl,fma")]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};
#endif

/// Short loops gain nothing from AVX-512, one instruction of which can lower the clock rate. So
/// they have a target of their own.
template <class Target, int width, class ShortTarget = Target>
constexpr Kernels compiled_for(const char* name) {
  constexpr int short_width = std::min(width, 4);
  return {
      name,
      Target::template run<fill_series<width>, const Tables&, Orbit, ForceKind, OrbitSeries&>,
      ShortTarget::template run<force_at<short_width>, const OrbitSeries&, double>,
      ShortTarget::template run<force_slopes<short_width>, const Tables&, Orbit, double, ForceKind,
                                const OrbitSeries&, const ChartPoint&>,
      ShortTarget::template run<lanes_at<short_width>, const Tables&, const SplinePlane&, Orbit>,
      Target::template run<blend<width>, const CellView&, const Weights<quartic>&,
                           const Weights<quartic>&, double*>,
      Target::template run<transform<width>, const double*, int, int, const Lanes*, Lanes*,
                           std::ptrdiff_t>};
}

}  // namespace

std::span<const Kernels> supported_kernels() {
#if defined(__x86_64__)
  static constexpr std::array all{compiled_for<Avx512, 8, Avx2>("AVX-512"),
                                  compiled_for<Avx2, 4>("AVX2"),
                                  compiled_for<Portable, 2>("portable")};
  __builtin_cpu_init();  // A Model may be built before main().
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return std::span(all).last(1);
  }
  return std::span(all).last(__builtin_cpu_supports("avx512vl") ? 3 : 2);
#else
  static constexpr std::array all{compiled_for<Portable, 2>("portable")};
  return all;
#endif
}

}  // namespace gsfdb::detail
