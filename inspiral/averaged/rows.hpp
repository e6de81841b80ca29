// The points of one segment at given times, several at once.
#pragma once

#include <span>
#include <vector>

#include "inspiral/averaged/cycle.hpp"
#include "inspiral/averaged/segments.hpp"

namespace gsfdb::detail {

/// The oscillations over one segment at equal times, as harmonics of the anomaly w. Each harmonic
/// is a Chebyshev series in u.
struct SegmentWaves {
  /// Each harmonic keeps only the terms that matter.
  struct Series {
    std::vector<int> lengths;
    std::vector<double> terms;
  };

  SegmentWaves(const MeanEquations& equations, const Segment& segment);

  Series kepler;  ///< The sines that the mean anomaly has beyond w.
  /// What adds to the mean elements. The place of t holds chi - w.
  std::array<Series, of::count> sines, cosines;
  int harmonics = 0;
  bool forced = false;  ///< Whether p and e oscillate.
};

/// Completes points whose `t` lies in the segment: with the mean elements if `waves` is null, else
/// with the osculating ones. No point depends on the others.
void fill_rows(const Segment& segment, const SegmentWaves* waves, std::span<InspiralPoint> points);

}  // namespace gsfdb::detail
