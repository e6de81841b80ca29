// The slow motion of the mean elements, as polynomials in ln(gap).
//
// The gap only ever shrinks, and in its logarithm the rates are smooth from the weak field to the
// separatrix. The segments follow continuously from the start, and no step is ever rejected. So
// the result is a smooth function of the start and of the mass ratio, down to round-off.
#pragma once

#include <vector>

#include "inspiral/rates/mean_equations.hpp"
#include "numerics/lobatto.hpp"

namespace gsfdb::detail {

/// A stretch of the track, over which u runs from 0 to 1.
struct Segment {
  static constexpr int size = 13;
  using Series = Lobatto<size>::Values;

  InspiralPoint first, last;
  double duration = 0;   ///< It keeps the digits that the times lose after a long inspiral.
  double log_width = 0;  ///< The change of ln(gap).
  Series p, e;
  /// The change since `first`, over u. That keeps the digits of a run far shorter than a segment.
  Series t, chi, phi;
  Series dt_du, dchi_du;

  InspiralPoint at(double u) const;
};

struct MeanMotion {
  std::vector<Segment> segments;
  /// The edge on which the last segment ends, unless it outlasts the duration.
  InspiralEnd end = InspiralEnd::duration;
};

/// The start may lie just outside an outer edge, if it moves inwards from there.
MeanMotion solve_mean_motion(const MeanEquations& equations, const InspiralPoint& start,
                             double duration, double tolerance);

}  // namespace gsfdb::detail
