// The derivatives of the served force: those of its splines, carried through the same formulas.
// The vector registers have width 2 or 4.
#pragma once

#include <array>

#include "interp/serving/tables.hpp"
#include "interp/splines/spline_loops.hpp"
#include "orbit/cos_sin.hpp"
#include "orbit/force_basis.hpp"

namespace gsfdb::detail {

/// One number for each of the `Series`.
using Four = std::array<double, 4>;

/// Carries derivatives per cell of a spline over to p and e.
class ChainRule {
 public:
  template <int degree>
  ChainRule(const SplineCells<degree>& cells, const ChartPoint<Gradient>& point)
      : x_(point.x * cells.x().cells), y_(point.y * cells.y().cells) {}

  Gradient operator()(const Sloped<Four>& values, int k) const {
    return Gradient::chain(values.value[k], values.d_dx[k], x_, values.d_dy[k], y_);
  }

 private:
  Gradient x_, y_;
};

/// The cosine or sine of n chi that each coefficient of an orbit's series multiplies.
template <int width>
class PhaseFactors {
 public:
  PhaseFactors(const OrbitSeries& series, CosSin phase) : harmonics_(2 * series.pairs) {
    const auto [c, s] = phase;
    // The factors at n = 0 and 1, and their derivatives divided by n. All obey one recurrence.
    std::array<Four, 4> start;
    store_four(start[0].data(), {1, 0, 0, 1});
    store_four(start[1].data(), {c, s, s, c});
    store_four(start[2].data(), {0, 1, 1, 0});
    store_four(start[3].data(), {-s, c, c, -s});
    for (int part = 0; part < parts; ++part) {
      Vector<width> last = vectors<width>(start[0].data())[part];
      Vector<width> factor = vectors<width>(start[1].data())[part];
      Vector<width> last_slope = vectors<width>(start[2].data())[part];
      Vector<width> slope = vectors<width>(start[3].data())[part];
      Vector<width> sum{};
      for (int n = 1, k = part; n <= harmonics_; ++n, k += parts) {
        vectors<width>(factors_.data())[k] = factor;
        sum += static_cast<double>(n) * slope * vectors<width>(series.waves.data())[k];
        const Vector<width> next = 2 * c * factor - last;
        const Vector<width> next_slope = 2 * c * slope - last_slope;
        last = factor;
        factor = next;
        last_slope = slope;
        slope = next_slope;
      }
      vectors<width>(d_dchi_.data())[part] = sum;
    }
  }

  /// The derivative in chi of each of the orbit's series.
  const Four& d_dchi() const { return d_dchi_; }

  /// Sums the series at each knot of one row of a cell.
  void sum_row(const Lanes* const* knots, std::array<Four, quartic + 1>& sums) const {
    for (int part = 0; part < parts; ++part) {
      // The odd and the even harmonics have sums of their own, which hides their latency.
      Vector<width> odd[quartic + 1] = {};
      Vector<width> even[quartic + 1] = {};
      for (int plane = 0; 2 * plane < harmonics_; ++plane) {
        const double* const factors = &factors_[8 * plane];
#pragma GCC unroll 5
        for (int j = 0; j <= quartic; ++j) {
          const double* const pair = knots[j][plane].data();
          odd[j] += vectors<width>(factors)[part] * vectors<width>(pair)[part];
          even[j] += vectors<width>(factors)[parts + part] * vectors<width>(pair)[parts + part];
        }
      }
#pragma GCC unroll 5
      for (int j = 0; j <= quartic; ++j) vectors<width>(sums[j].data())[part] = odd[j] + even[j];
    }
  }

 private:
  static constexpr int parts = 4 / width;

  alignas(64) decltype(OrbitSeries::waves) factors_;  ///< By `wave_index`.
  Four d_dchi_;
  int harmonics_;
};

/// The series are summed at the cell's knots first, so that one pass over the coefficients serves
/// both p and e.
template <int width>
ForceDerivatives force_slopes(const Tables& tables, Orbit orbit, double chi, ForceKind kind,
                              const OrbitSeries& series) {
  constexpr int along_p = 0, along_e = 1, along_chi = 2;
  const Gradient p = Gradient::variable(orbit.p, along_p);
  const Gradient e = Gradient::variable(orbit.e, along_e);
  const ChartPoint<Gradient> point = tables.locate(p, e);
  const Scales scales(p, e);
  const auto frame = force_frame(Geodesic(p, e));

  static_assert(lane::flux_excess < 4, "only the first four means are blended");
  const CellPoint in_means = tables.means.locate(point.x.value(), point.y.value());
  const Sloped<Four> means = SlopedBlend<width, quintic>(in_means)(
      [&](int i, int j) { return tables.means.at(in_means.row + i, in_means.column + j).data(); });
  const ChainRule mean_chain(tables.means, point);

  const CosSin phase = cos_sin_moderate(chi);
  const PhaseFactors<width> factors(series, phase);
  const CellPoint in_waves = tables.waves.locate(point.x.value(), point.y.value());
  const CellView cell = tables.waves.view(in_waves);
  std::array<std::array<Four, quartic + 1>, quartic + 1> at_knots;
  for (int i = 0; i <= quartic; ++i) factors.sum_row(cell.knots + i * cell.row_length, at_knots[i]);
  const SlopedBlend<width, quartic> blend(in_waves);
  const Sloped<Four> sums = blend([&](int i, int j) { return at_knots[i][j].data(); });
  const ChainRule wave_chain(tables.waves, point);
  const auto wave_scales = scales.waves(point.y);
  const auto scaled = [&](const Sloped<Four>& values, Series which) {
    return wave_scales[which] * wave_chain(values, which);
  };

  const bool hybrid = kind == ForceKind::hybrid;
  Gradient torque =
      scales.torque_diss * mean_chain(means, hybrid ? lane::flux_torque : lane::torque_mean) +
      scaled(sums, torque_cons) + scaled(sums, torque_diss);
  Gradient radial =
      mean_chain(means, lane::radial_mean) + scaled(sums, radial_cons) + scaled(sums, radial_diss);
  if (hybrid) {
    const auto harmonic = [&](int n) {
      return blend([&](int i, int j) {
        return &cell.knots[i * cell.row_length + j][(n - 1) / 2][(n - 1) % 2 * 4];
      });
    };
    const Sloped<Four> first = harmonic(1);
    const Gradient balancing =
        balancing_radial_sine(frame, mean_chain(means, lane::flux_excess) * scales.excess,
                              {scaled(first, torque_diss), scaled(harmonic(2), torque_diss),
                               scaled(harmonic(3), torque_diss)});
    radial = radial + (balancing - scaled(first, radial_diss)) * phase.sin;
  }
  radial.term(1, along_chi) = factors.d_dchi()[radial_cons] + factors.d_dchi()[radial_diss];
  torque.term(1, along_chi) = factors.d_dchi()[torque_cons] + factors.d_dchi()[torque_diss];

  const auto basis =
      frame.at(Gradient{{phase.cos, 0, 0, -phase.sin}}, Gradient{{phase.sin, 0, 0, phase.cos}});
  const Gradient t = basis.t(radial, torque);
  const Gradient r = basis.r(radial);
  const Gradient phi = basis.phi(torque);
  const auto slope = [&](int k) { return ForceVector{t.slope(k), r.slope(k), phi.slope(k)}; };
  return {.value = {}, .d_dp = slope(along_p), .d_de = slope(along_e), .d_dchi = slope(along_chi)};
}

}  // namespace gsfdb::detail
