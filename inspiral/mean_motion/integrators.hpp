// The two ways to integrate mean rates. docs/averaging.md, "Integrating the mean rates".
#pragma once

#include <vector>

#include "inspiral/mean_motion/segment.hpp"
#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

struct MeanMotion {
  std::vector<Segment> segments;
  /// The edge on which the last segment ends, unless the segments last for the duration.
  InspiralEnd end = InspiralEnd::duration;
};

// The start may lie just outside an outer edge, if it moves inwards from there.

/// For our own rates, under which the gap only shrinks.
MeanMotion integrate_in_log_gap(const RateSource& source, const InspiralPoint& start,
                                double duration, double tolerance);

/// For any rates. It throws std::domain_error if they cannot be followed, or if the duration is
/// infinite and no edge is met within `longest`.
MeanMotion integrate_in_time(const RateSource& source, const ExtraRates& extra,
                             const InspiralPoint& start, double duration, double longest,
                             double tolerance);

}  // namespace gsfdb::detail
