// The Regge-Wheeler equation, and the particle as its source and the Zerilli equation's, in the
// formalism of Martel and Poisson (gr-qc/0502028). M = mu = 1.
#pragma once

#include "generator/numerics/orbit_samples.hpp"
#include "generator/numerics/radial_system.hpp"

namespace gsfdb::generator {

WaveEquation<1> regge_wheeler_equation(int l);

/// What multiplies X and X' at one node of a source integral.
template <class V>
struct SourceWeights {
  V on_value, on_slope;
};

/// The source acting on a Regge-Wheeler solution X, with both legs of the orbit folded together.
/// With theta = omega t - m phi, it is
///   (cos_value + omega^2 cos_value_omega2) X cos(theta) + cos_slope X' cos(theta)
///   + (sin_value + omega sin_value_omega) X sin(theta) + sin_slope X' sin(theta).
struct MasterSource {
  double cos_value = 0, cos_value_omega2 = 0, cos_slope = 0;
  double sin_value = 0, sin_value_omega = 0, sin_slope = 0;

  /// `phase` is e^(i theta), times the node's weight.
  SourceWeights<Pack> weights(const Pack& omega, const Complex<Pack>& phase) const {
    return {(cos_value + cos_value_omega2 * omega * omega) * phase.re +
                (sin_value + sin_value_omega * omega) * phase.im,
            cos_slope * phase.re + sin_slope * phase.im};
  }
};

/// A point mass on a geodesic.
class GeodesicParticle {
 public:
  using Number = Pack;
  using Source = MasterSource;

  explicit GeodesicParticle(const Trajectory<double>& trajectory)
      : geodesic_(trajectory.geodesic()) {}

  const Geodesic<double>& geodesic() const { return geodesic_; }
  static Pack frequency(const Pack& omega) { return omega; }

  /// `harmonic` is equatorial_harmonic(l, m). For even parity the source includes Chandrasekhar's
  /// map to a Zerilli solution, which is Eq. (4.9) of Osburn et al. (2014), arXiv:1409.4419.
  static MasterSource source(int l, int m, double harmonic, const GeodesicPoint<double>& x);

 private:
  Geodesic<double> geodesic_;
};

/// That map multiplies |X|^2 at infinity and at the horizon by 1 + (omega times this)^2.
double chandrasekhar_time(int l, int m);

}  // namespace gsfdb::generator
