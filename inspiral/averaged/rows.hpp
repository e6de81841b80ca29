// The points of one segment at given times, several at once.
#pragma once

#include <span>

#include "inspiral/averaged/segment_waves.hpp"

namespace gsfdb::detail {

/// Completes points whose `t` lies in the segment: with the mean elements if `waves` is null, else
/// with the osculating ones. No point depends on the others.
void fill_rows(const Segment& segment, const SegmentWaves* waves, std::span<InspiralPoint> points);

/// The same without the processor's wider vectors, which change the last digits.
void fill_rows_portably(const Segment& segment, const SegmentWaves* waves,
                        std::span<InspiralPoint> points);

}  // namespace gsfdb::detail
