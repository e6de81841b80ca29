// A run of any model with mean elements: its rates, their integration, and the rows.
#include <cmath>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/mean_motion/integrators.hpp"
#include "inspiral/mean_motion/validity.hpp"
#include "inspiral/models.hpp"
#include "inspiral/rows/rows.hpp"
#include "inspiral/track.hpp"

namespace gsfdb::detail {
namespace {

MeanMotion integrate(const RateSource& source, const InspiralSettings& settings,
                     const InspiralPoint& mean, double duration) {
  if (!settings.extra_rates)
    return integrate_in_log_gap(source, mean, duration, settings.tolerance);
  // Thousands of times the lifetime of the widest orbit, which is about (5/256) p^4 M/mu.
  const double longest = 100 * std::pow(source.model().domain().p_max, 4) / settings.mass_ratio;
  return integrate_in_time(source, settings.extra_rates, mean, duration, longest,
                           settings.tolerance);
}

class MeanTrack final : public Track {
 public:
  MeanTrack(const Model& model, const InspiralSettings& settings, double duration)
      : source_(rate_source(model, settings)) {
    using enum InspiralElements;
    const InspiralElements row_elements = settings.row_elements.value_or(settings.elements);
    const InspiralPoint given{0, settings.start.p, std::abs(settings.start.e), settings.chi,
                              settings.phi};
    const InspiralPoint start = settings.elements == mean ? given : to_mean(*source_, given);
    MeanMotion motion = integrate(*source_, settings, start, duration);
    end = motion.end;
    if (!motion.segments.empty()) {
      last.t = end == InspiralEnd::duration ? duration : motion.segments.back().last.t;
      failure = first_failure(*source_, motion.segments, row_elements == osculating);
      if (failure && std::abs(failure->t) > std::abs(last.t)) failure.reset();
    }
    rows_.emplace(*source_, start, std::move(motion.segments), row_elements,
                  row_elements == settings.elements ? std::optional(given) : std::nullopt);
    rows_->fill({&last, 1});
  }

  void fill(std::span<InspiralPoint> points) override { rows_->fill(points); }

 private:
  std::unique_ptr<RateSource> source_;
  std::optional<Rows> rows_;
};

}  // namespace

std::unique_ptr<Track> mean_track(const Model& model, const InspiralSettings& settings,
                                  double duration) {
  return std::make_unique<MeanTrack>(model, settings, duration);
}

}  // namespace gsfdb::detail
