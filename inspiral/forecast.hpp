// How long an osculating run will be, before it starts.
#pragma once

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

/// Times are in units of M, and positive.
struct Forecast {
  double duration = 0;
  bool meets_edge = false;
  /// A user's force may keep the orbit from every edge. Such a run is given up after this time.
  double longest = 0;
};

/// Throws std::domain_error if the run has too many cycles, or no end.
Forecast forecast(const Model& model, const InspiralSettings& settings, double duration);

/// The error for a run that has passed `Forecast::longest`.
[[noreturn]] void refuse_endless_run(const InspiralSettings& settings, double time);

}  // namespace gsfdb::detail
