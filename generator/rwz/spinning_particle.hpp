// A small body with a spin along its orbital angular momentum, as the source of the master
// functions. Everything is differentiated exactly in s = chi_2 m_2 / m_1, at s = 0 and at a fixed
// virtual geodesic. docs/methods.md has the formulas. M = mu = 1.
#pragma once

#include <array>
#include <vector>

#include "generator/numerics/orbit_samples.hpp"
#include "generator/rwz/sources.hpp"

namespace gsfdb::generator {

/// The counterpart of `MasterSource`, with its slope in s.
struct SpinSource {
  /// Complex coefficients, by power of the virtual geodesic's omega.
  using Series = std::array<Complex<Jet<double, 1>>, 5>;
  Series on_value, on_slope;

  SourceWeights<DualPack> weights(const Pack& omega, const Complex<Pack>& phase) const {
    const auto real_part = [&](const Series& series) {
      DualPack sum{};
      for (auto term = series.rbegin(); term != series.rend(); ++term) {
        for (int k = 0; k < DualPack::size; ++k) {
          sum.c[k] = sum.c[k] * omega + (term->re.c[k] * phase.re - term->im.c[k] * phase.im);
        }
      }
      return sum;
    };
    return {real_part(on_value), real_part(on_slope)};
  }
};

/// The counterpart of `GeodesicParticle`.
class SpinningParticle {
 public:
  using Number = DualPack;
  using Source = SpinSource;

  explicit SpinningParticle(const Trajectory<double>& virtual_geodesic);

  const Geodesic<double>& geodesic() const { return geodesic_; }

  /// w in omega = (1 + s w) omega of the virtual geodesic. It equals 3 / (2 L U_0).
  double frequency_shift() const { return frequency_shift_; }
  DualPack frequency(const Pack& omega) const { return {{omega, omega * frequency_shift_}}; }

  SpinSource source(int l, int m, double harmonic, const OrbitSample<double>& x) const;

 private:
  /// The slopes in s of ln u^t and of ln(dtau/dchi), at a fixed chi.
  double time_stretch(const GeodesicPoint<double>& x) const;
  double proper_stretch() const { return 1.5 * radius_stretch_; }
  /// The slope of (1 + s w) t, which is periodic.
  double delay(double chi) const;

  Geodesic<double> geodesic_;
  double radius_stretch_;  ///< The slope of ln r, which is -E/L all along the orbit.
  double anomaly_stretch_;
  double frequency_shift_ = 0;
  std::vector<double> delay_sines_;  ///< In the quadrature anomaly, by harmonic.
};

}  // namespace gsfdb::generator
