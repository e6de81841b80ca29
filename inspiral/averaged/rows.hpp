// The points of one segment at given times, several at once.
#pragma once

#include <span>
#include <vector>

#include "inspiral/averaged/cycle.hpp"
#include "inspiral/averaged/segments.hpp"

namespace gsfdb::detail {

/// The harmonics of `oscillations` over one segment, each as a Chebyshev series in u.
struct SegmentWaves {
  static constexpr int size = 9;

  /// One part. Each harmonic keeps only the terms that matter.
  struct Series {
    std::vector<int> lengths;
    std::vector<double> terms;
  };

  SegmentWaves(const MeanEquations& equations, const Segment& segment);

  std::array<Series, part::count> parts;
  std::vector<double> lead;  ///< The harmonics of chi - w.
  bool forced = false;       ///< Whether p and e oscillate.
};

/// Completes points whose `t` lies in the segment: with the mean elements if `waves` is null, else
/// with the osculating ones. No point depends on the others.
void fill_rows(const Segment& segment, const SegmentWaves* waves, std::span<InspiralPoint> points);

}  // namespace gsfdb::detail
