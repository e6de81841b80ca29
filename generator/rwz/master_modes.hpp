// The radiation of the master function's modes, a batch of n at a time. Equation numbers are those
// of Osburn et al. (2014), arXiv:1409.4419. M = mu = 1.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "generator/numerics/horizon_series.hpp"
#include "generator/numerics/orbit_samples.hpp"
#include "generator/numerics/outgoing.hpp"
#include "generator/rwz/sources.hpp"

namespace gsfdb::generator {

/// `Particle` is `GeodesicParticle` or `SpinningParticle`. Every argument `omega` is the
/// geodesic's.
template <class Particle>
class MasterModes {
 public:
  using V = typename Particle::Number;

  MasterModes(int l, int m, const Particle& particle);

  /// omega |C|^2 for the amplitudes C of Eq. (5.2) at the two boundaries.
  struct Currents {
    V infinity, horizon;
  };

  /// The modes from `first_n` on. Radiation weaker than `faintest`, relative to the near-zone
  /// field, may come out as zero. `taper` is that of `SourceQuadrature::tapered_nodes`.
  Currents solve(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes,
                 std::span<const double> taper, double precision, double faintest);

  struct Waves {
    Complex<Pack> amplitude;  ///< C in Psi -> C e^(i omega r*) at infinity, as below Eq. (5.1).
    Pack uncancelled;         ///< About |C| if nothing cancelled in its source integral.
  };

  /// The same modes at infinity, with their phases. It exists for `GeodesicParticle` alone.
  Waves waves(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes, double precision);

 private:
  using Wave = Vector<Complex<V>, 2>;
  using Fundamental = Columns<V, 2, 2>;

  struct Segment {
    double half;
    Fundamental left, right;
    Vector<V, 2> integrals;  // Of the source on the two fundamental solutions.
  };

  /// Where a solution has got to, and the source's integral on it so far.
  struct Sweep {
    Wave state;  // X and dX/dr.
    Complex<V> integral{};
    void cross(const Segment& segment, const Fundamental& from, const Fundamental& to);
  };

  /// Steps from the horizon to the last node that counts, and returns where the steps end.
  double expand(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes,
                std::span<const double> taper, double precision);

  /// The downgoing solution at the end of the steps, scaled to a state of unit length there.
  struct Downgoing {
    Sweep sweep;
    V horizon_amplitude;
  };

  /// Call `expand` first.
  Downgoing downgoing(const V& omega, double precision);

  int l_, m_;
  Particle particle_;
  double harmonic_, periapsis_, apoapsis_;
  WaveEquation<1> equation_;
  TaylorSeries<V, 1, 2> series_;
  HorizonSeries<V, 1> horizon_;
  OutgoingSolutions<V, 1> outgoing_;
  std::vector<Step> steps_;
  std::vector<Segment> segments_;
  /// By the number of nodes, as far as they have been needed.
  std::map<int, std::vector<typename Particle::Source>> sources_;
};

}  // namespace gsfdb::generator
