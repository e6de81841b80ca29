#include "interp/kernels.hpp"

#include "interp/loops.hpp"
#include "interp/tables.hpp"
#include "orbit/cos_sin.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

template <int width>
void fill_series(const Tables& tables, Orbit orbit, ForceKind kind, OrbitSeries& series) {
  const auto [x, y] = tables.locate(orbit.p, orbit.e);
  const Scales scales(orbit.p, orbit.e);
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));

  const auto at = tables.waves.stencil(x, y);
  const auto w = scales.waves(y);
  auto& waves = series.waves;
  series.pairs = tables.waves.depth(at);
  Loops<width>::blend(tables.waves.view(at, 0, series.pairs), at.along_x, at.along_y,
                      {{w[0], w[1], w[2], w[3], w[0], w[1], w[2], w[3]}}, waves.data());

  const auto mean_at = tables.means.stencil(x, y);
  Lanes means;
  Loops<width>::blend(tables.means.view(mean_at, plane::main, 1), mean_at.along_x, mean_at.along_y,
                      unscaled, means.data());

  const bool hybrid = kind == ForceKind::hybrid;
  series.radial_mean = means[lane::radial_mean];
  series.torque_mean = means[hybrid ? lane::flux_torque : lane::torque_mean] * scales.torque_diss;
  series.radial_sine_change = 0;
  if (hybrid) {
    series.radial_sine_change =
        balancing_radial_sine(frame, means[lane::flux_excess] * scales.excess,
                              {waves[wave_index(1, torque_diss)], waves[wave_index(2, torque_diss)],
                               waves[wave_index(3, torque_diss)]}) -
        waves[wave_index(1, radial_diss)];
  }
  series.p = frame.p;
  series.e = frame.e;
  series.inverse_p = frame.inverse_p;
  series.inverse_energy = frame.inverse_energy;
  series.angular_momentum = frame.angular_momentum;
  series.error = means[lane::force_error];
  series.kernels = tables.kernels;
}

template <int width>
Force force_at(const OrbitSeries& series, double chi) {
  const auto [c, s] = cos_sin(chi);
  const ForceFrame<double> frame{series.p, series.e, series.inverse_p, series.inverse_energy,
                                 series.angular_momentum};
  const ForceBasis<double> basis = frame.at(c, s);
  Harmonic sum = Loops<width>::sum_series(series.waves.data(), series.pairs, c, s);
  sum.radial_cons += series.radial_mean;
  sum.radial_diss += series.radial_sine_change * s;
  sum.torque_diss += series.torque_mean;
  return assemble_force(basis, sum, series.error);
}

// Each `run` takes in all that `function` calls, and so compiles it for its own target.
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
  [[gnu::flatten, gnu::target("avx512f,fma")]] static auto run(Arguments... arguments) {
    return function(arguments...);
  }
};
#endif

template <class Target, int width>
constexpr Kernels compiled_for(const char* name) {
  // The sum over chi is too short to gain from the widest registers.
  return {name,
          Target::template run<fill_series<width>, const Tables&, Orbit, ForceKind, OrbitSeries&>,
          Target::template run<force_at<std::min(width, 4)>, const OrbitSeries&, double>,
          Target::template run<Loops<width>::transform, const double*, int, int, const Lanes*,
                               Lanes*, std::ptrdiff_t>};
}

}  // namespace

std::span<const Kernels> supported_kernels() {
#if defined(__x86_64__)
  static constexpr std::array all{compiled_for<Avx512, 8>("AVX-512"), compiled_for<Avx2, 4>("AVX2"),
                                  compiled_for<Portable, 2>("portable")};
  __builtin_cpu_init();  // A Model may be built before main().
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return std::span(all).last(1);
  }
  return std::span(all).last(__builtin_cpu_supports("avx512f") ? 3 : 2);
#else
  static constexpr std::array all{compiled_for<Portable, 2>("portable")};
  return all;
#endif
}

}  // namespace gsfdb::detail
