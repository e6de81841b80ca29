// The derivatives of the served force: those of its splines, carried through the same formulas.
// The vector registers have width 2 or 4.
#pragma once

#include <array>

#include "interp/serving/even_plane_loops.hpp"
#include "interp/serving/force_table.hpp"
#include "interp/serving/scaling.hpp"
#include "interp/splines/spline_loops.hpp"
#include "numerics/cos_sin.hpp"
#include "numerics/jet.hpp"
#include "orbit/force_basis.hpp"
#include "orbit/secular.hpp"

namespace gsfdb::detail {

/// A value with its derivatives in p and e. They share a register, in which the value is repeated.
using Gradient = Jet<Vector<2>, 1>;

inline Gradient gradient(double value, double d_dp, double d_de) {
  return {{Vector<2>{value, value}, Vector<2>{d_dp, d_de}}};
}

/// One number for each of the `Series`.
using Four = std::array<double, 4>;

/// Carries derivatives per cell of a spline over to p and e.
class ChainRule {
 public:
  ChainRule(const SplineCells<quartic>& cells, const ChartSlopes& slopes)
      : x_(slopes.x * static_cast<double>(cells.x().cells)),
        y_(slopes.y * static_cast<double>(cells.y().cells)) {}

  Gradient operator()(const Sloped<Four>& values, int k) const {
    return {{simd::splat<Vector<2>>(values.value[k]), values.d_dx[k] * x_ + values.d_dy[k] * y_}};
  }

 private:
  Vector<2> x_, y_;
};

/// The cosine or sine of n chi that each coefficient of an orbit's series multiplies.
template <int width>
class PhaseFactors {
 public:
  PhaseFactors(const OrbitSeries& series, CosSin phase) : harmonics_(2 * series.pairs) {
    static constexpr Four is_cosine{1, 0, 0, 1};
    const double step = 4 * phase.cos * phase.cos - 2;
    for (int part = 0; part < parts; ++part) {
      // The odd and the even harmonics advance side by side, in steps of 2 chi.
      const Vector<width> cosines = vectors<width>(is_cosine.data())[part];
      const Vector<width> signs = 2 * cosines - 1;
      Vector<width> odd = phase.cos * cosines + phase.sin * (1 - cosines);
      Vector<width> even = 2 * phase.cos * odd - cosines;
      Vector<width> last_odd = signs * odd;
      Vector<width> last_even = cosines;
      Vector<width> sum{}, n{};
      const auto take = [&](Vector<width>& factor, Vector<width>& last, int k) {
        vectors<width>(factors_.data())[k] = factor;
        // Neighbouring lanes hold a cosine and a sine: each other's derivatives, but for sign.
        Vector<width> partner = factor;
        simd::swap_neighbours(partner);
        n += 1;
        sum += n * partner * vectors<width>(series.waves.data())[k];
        const Vector<width> next = step * factor - last;
        last = factor;
        factor = next;
      };
#pragma GCC unroll 2
      for (int k = part; k < harmonics_ * parts; k += 2 * parts) {
        take(odd, last_odd, k);
        take(even, last_even, k + parts);
      }
      vectors<width>(d_dchi_.data())[part] = -signs * sum;
    }
  }

  /// The derivative in chi of each of the orbit's series.
  const Four& d_dchi() const { return d_dchi_; }

  /// Sums one part of the series at each knot of one row of a cell.
  void sum_row(const Lanes* const* knots, int part,
               std::array<Vector<width>, quartic + 1>& sums) const {
    // The odd and the even harmonics have sums of their own, which hides their latency.
    std::array<Vector<width>, quartic + 1> even{};
    sums = {};
    const auto add = [&](auto& to, int k) {
#pragma GCC unroll 5
      for (int j = 0; j <= quartic; ++j) {
        to[j] += vectors<width>(factors_.data())[k] * vectors<width>(knots[j]->data())[k];
      }
    };
    for (int k = part; k < harmonics_ * parts; k += 2 * parts) {
      add(sums, k);
      add(even, k + parts);
    }
#pragma GCC unroll 5
    for (int j = 0; j <= quartic; ++j) sums[j] += even[j];
  }

 private:
  static constexpr int parts = 4 / width;

  alignas(64) decltype(OrbitSeries::waves) factors_;  ///< By `wave_index`.
  Four d_dchi_;
  int harmonics_;
};

/// The derivatives of F^t, F^r and F^phi.
template <class Slope>
auto slopes_of(const ForceBasis<Slope>& basis, const Slope& radial, const Slope& torque) {
  return std::array{basis.t(radial, torque).slope(), basis.r(radial).slope(),
                    basis.phi(torque).slope()};
}

/// The series are summed at the cell's knots first, so that one pass over the coefficients serves
/// both p and e.
template <int width>
ForceDerivatives force_slopes(const ForceTable& table, Orbit orbit, double chi, ForceKind kind,
                              const OrbitSeries& series, const ChartPoint& point) {
  const Gradient p = gradient(orbit.p, 1, 0);
  const Gradient e = gradient(orbit.e, 0, 1);
  const ChartSlopes slopes = table.means.locate.slopes(orbit, point);
  const Scales scales(p, e);
  const auto frame = force_frame(Geodesic(p, e));

  static_assert(lane::flux_excess < 4, "only the first four means are blended");
  const auto means = even_jets<width>(table.means, orbit, point, slopes);
  const auto mean = [&](int k) {
    return gradient(means[k].value(), means[k].slope(0), 2 * orbit.e * means[k].slope(1));
  };

  const CosSin phase = cos_sin_moderate(chi);
  const PhaseFactors<width> factors(series, phase);
  const CellPoint in_waves = table.waves.locate(point.x, point.y);
  const CellView cell = table.waves.view(in_waves);
  const SlopedBlend<width, quartic> blend(in_waves);
  const Sloped<Four> sums = blend([&](int i, int part, auto& row) {
    factors.sum_row(cell.knots + i * cell.row_length, part, row);
  });
  const ChainRule wave_chain(table.waves, slopes);
  const auto wave_scales = scales.waves(gradient(point.y, slopes.y[0], slopes.y[1]));
  const auto scaled = [&](const Sloped<Four>& values, Series which) {
    return wave_scales[which] * wave_chain(values, which);
  };

  const bool hybrid = kind == ForceKind::hybrid;
  Gradient torque = scales.torque_diss * mean(hybrid ? lane::flux_torque : lane::torque_mean) +
                    scaled(sums, torque_cons) + scaled(sums, torque_diss);
  Gradient radial = mean(lane::radial_mean) + scaled(sums, radial_cons) + scaled(sums, radial_diss);
  if (hybrid) {
    // The correction involves four coefficients. Masks bring them together, to share one blend.
    const Sloped<Four> low = blend([&](int i, int part, auto& row) {
      static constexpr std::array<Four, 3> masks{{{0, 1, 0, 1}, {1, 0, 0, 0}, {0, 0, 1, 0}}};
      constexpr std::array offsets{0, wave_index(2, torque_diss), wave_index(3, torque_diss) - 2};
#pragma GCC unroll 5
      for (int j = 0; j <= quartic; ++j) {
        const double* const knot = cell.knots[i * cell.row_length + j]->data();
        row[j] = Vector<width>{};
#pragma GCC unroll 3
        for (int n = 0; n < 3; ++n) {
          row[j] += vectors<width>(masks[n].data())[part] * vectors<width>(knot + offsets[n])[part];
        }
      }
    });
    const auto torque_cosine = [&](int k) { return wave_scales[torque_diss] * wave_chain(low, k); };
    const Gradient balancing =
        balancing_radial_sine(frame, mean(lane::flux_excess) * scales.excess,
                              {torque_cosine(3), torque_cosine(0), torque_cosine(2)});
    radial = radial + (balancing - scaled(low, radial_diss)) * phase.sin;
  }
  const auto [t, r, phi] =
      slopes_of(frame.at(gradient(phase.cos, 0, 0), gradient(phase.sin, 0, 0)), radial, torque);

  using InChi = Jet<double, 1>;
  const auto& fixed = series.frame;
  const ForceFrame<InChi> fixed_frame{{fixed[0]}, {fixed[1]}, {fixed[2]}, {fixed[3]},
                                      {fixed[4]}, {fixed[5]}, {fixed[6]}, {fixed[7]}};
  const Four& d_dchi = factors.d_dchi();
  const auto in_chi =
      slopes_of(fixed_frame.at({phase.cos, -phase.sin}, {phase.sin, phase.cos}),
                InChi{radial.value()[0], d_dchi[radial_cons] + d_dchi[radial_diss]},
                InChi{torque.value()[0], d_dchi[torque_cons] + d_dchi[torque_diss]});
  return {.value = series.force_at(series, chi),
          .d_dp = {t[0], r[0], phi[0]},
          .d_de = {t[1], r[1], phi[1]},
          .d_dchi = {in_chi[0], in_chi[1], in_chi[2]}};
}

}  // namespace gsfdb::detail
