// The radiation of the master function's modes, a batch of n at a time. Equation numbers are those
// of Osburn et al. (2014), arXiv:1409.4419. M = mu = 1.
#pragma once

#include <vector>

#include "generator/numerics/horizon_series.hpp"
#include "generator/numerics/orbit_samples.hpp"
#include "generator/numerics/outgoing.hpp"
#include "generator/rwz/sources.hpp"

namespace gsfdb::generator {

class MasterModes {
 public:
  MasterModes(int l, int m, const Geodesic<double>& geodesic);

  /// omega |C|^2 for the amplitudes C of Eq. (5.2) at the two boundaries.
  struct Currents {
    Pack infinity, horizon;
  };

  /// The modes from `first_n` on. Radiation weaker than `faintest`, relative to the near-zone
  /// field, may come out as zero.
  Currents solve(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes, double precision,
                 double faintest);

  struct Waves {
    Complex<Pack> amplitude;  ///< C in Psi -> C e^(i omega r*) at infinity, as below Eq. (5.1).
    Pack uncancelled;         ///< About |C| if nothing cancelled in its source integral.
  };

  /// The same modes at infinity, with their phases.
  Waves waves(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes, double precision);

 private:
  using Wave = Vector<Complex<Pack>, 2>;
  using Fundamental = Columns<Pack, 2, 2>;

  struct Segment {
    double half;
    Fundamental left, right;
    Vector<Pack, 2> integrals;  // Of the source on the two fundamental solutions.
  };

  /// Where a solution has got to, and the source's integral on it so far.
  struct Sweep {
    Wave state;  // X and dX/dr.
    Complex<Pack> integral{};
    void cross(const Segment& segment, const Fundamental& from, const Fundamental& to);
  };

  void expand(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes, double precision);

  /// The downgoing solution at apoapsis, scaled to a state of unit length there.
  struct Downgoing {
    Sweep sweep;
    Pack horizon_amplitude;
  };

  /// Call `expand` first.
  Downgoing downgoing(const Pack& omega, double precision);

  int l_, m_;
  double harmonic_, periapsis_, apoapsis_;
  WaveEquation<1> equation_;
  TaylorSeries<Pack, 1, 2> series_;
  HorizonSeries<Pack, 1> horizon_;
  OutgoingSolutions<Pack, 1> outgoing_;
  std::vector<Step> steps_;
  std::vector<Segment> segments_;
  std::vector<MasterSource> sources_;
};

}  // namespace gsfdb::generator
