// The slow motion of the mean elements, as polynomials on successive stretches of the track.
#pragma once

#include <optional>
#include <vector>

#include <gsfdb/inspiral.hpp>

#include "numerics/bracketed_root.hpp"
#include "numerics/lobatto.hpp"

namespace gsfdb::detail {

/// A stretch of the track, over which u runs from 0 to 1. The series are Chebyshev's.
struct Segment {
  static constexpr int size = 13;
  using Series = Lobatto<size>::Values;

  InspiralPoint first, last;
  double duration = 0;  ///< It keeps the digits that the times lose after a long inspiral.
  Series p, e;
  /// The change since `first`, over u. That keeps the digits of a run far shorter than a segment.
  Series t, chi, phi;
  Series dt_du;

  InspiralPoint at(double u) const;
  /// The rates that the polynomials follow. At e = 0, dlne_dt is 0.
  MeanRates rates_at(double u) const;
};

/// From the values at the Lobatto points.
Segment make_segment(const InspiralPoint& first, const Segment::Series& p, const Segment::Series& e,
                     const Segment::Series& dt_du, const Segment::Series& dchi_du,
                     const Segment::Series& dphi_du);

/// The first point at which `margin(segment, u)` changes its sign from that at the start.
template <class Margin>
std::optional<InspiralPoint> first_crossing(const std::vector<Segment>& segments,
                                            const Margin& margin) {
  const bool negative = margin(segments.front(), 0) < 0;
  for (const Segment& segment : segments) {
    if ((margin(segment, 1) < 0) == negative) continue;
    return segment.at(bracketed_root([&](double u) { return margin(segment, u); }, 0, 1));
  }
  return {};
}

}  // namespace gsfdb::detail
