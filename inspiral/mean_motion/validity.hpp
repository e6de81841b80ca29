// Where a run of mean rates can no longer be trusted. docs/averaging.md, "Where the averaging
// fails".
#pragma once

#include <optional>
#include <vector>

#include "inspiral/mean_motion/segment.hpp"
#include "inspiral/rates/rate_source.hpp"
#include "inspiral/track.hpp"

namespace gsfdb::detail {

/// The first failure along the segments, of which there must be one at least. With `periodic`, the
/// rows hold the motion within each cycle too, which has a limit of its own.
std::optional<Failure> first_failure(const RateSource& source, const std::vector<Segment>& segments,
                                     bool periodic);

/// The same at one orbit with these rates, after a run of this signed duration.
std::optional<Failure> failure_at(const RateSource& source, Orbit mean, const MeanRates& rates,
                                  double duration);

/// d(p - 6 - 2e)/dt.
inline double gap_rate(Orbit mean, const MeanRates& rates) {
  return rates.dp_dt - 2 * mean.e * rates.dlne_dt;
}

}  // namespace gsfdb::detail
