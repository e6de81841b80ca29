// The radiation of the master function's modes, a batch of n at a time.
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

  /// omega |C|^2 for the amplitudes C at the two boundaries.
  struct Currents {
    Pack infinity, horizon;
  };

  /// The modes from `first_n` on. Radiation weaker than `faintest`, relative to the near-zone
  /// field, may come out as zero.
  Currents solve(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes, double precision,
                 double faintest);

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
