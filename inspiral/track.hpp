// One run of one model, from t = 0 in one direction. Times are in units of M.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

/// The message is `cause`, then the time, then `consequence`.
struct Failure {
  InspiralWarning::Kind kind;
  double t;
  std::string cause, consequence;
};

/// It runs to its end on construction.
class Track {
 public:
  virtual ~Track() = default;

  /// Completes points whose `t` lies from 0 to `last.t`. It is fastest if they lead away from 0.
  virtual void fill(std::span<InspiralPoint> points) = 0;

  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  /// Where the model first fails, if it does. The message is completed with the time.
  std::optional<Failure> failure;
};

// `model` and `settings` must outlive a track. Of the settings' times, it reads none: the sign of
// `duration` is its direction, and an infinite one runs to the edge.

/// `on_step` is told the time after each step, those taken for `fill` included.
std::unique_ptr<Track> osculating_track(const Model& model, const InspiralSettings& settings,
                                        double duration, std::function<void(double)> on_step);

/// Any model with mean elements.
std::unique_ptr<Track> mean_track(const Model& model, const InspiralSettings& settings,
                                  double duration);

}  // namespace gsfdb::detail
