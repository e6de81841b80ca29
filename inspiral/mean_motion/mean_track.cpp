// The adiabatic and the averaged model: the slow motion, with the oscillations put back on output.
#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/edges.hpp"
#include "inspiral/rows/row_kernel.hpp"
#include "inspiral/track.hpp"
#include "numerics/bracketed_root.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// The averaging fails where the gap changes by a factor of 2.718 in fewer radial cycles than this.
/// There the phase's error reaches about 0.1 rad, as measured at mass ratios of 1e-3 and 1e-4. A
/// backward run has the rest of its length to magnify the error.
double fewest_cycles(double e, bool backwards) { return 2 + (backwards ? 50 : 8) * e; }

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

/// Counts the turns of the osculating chi. The vector e exp(i chi) circles a centre that the force
/// displaces by O(mu/M). Once the mean e is less than that, it no longer circles the origin, and
/// chi stays near the centre's direction. That happens at most once, as the centre only moves
/// outwards.
class Winding {
 public:
  Winding() = default;
  Winding(const MeanEquations& equations, const std::vector<Segment>& segments, double first_chi) {
    const auto centre = [&](const InspiralPoint& mean) {
      const Orbit circle = confined(equations.model().domain(), {mean.p, 0});
      const OsculatingRates rates = equations.model().rates(circle, 0);
      return equations.strength(circle) * Geodesic(circle.p, 0.0).at(0).dt_dchi *
             std::complex(rates.e_dchi0_dt, rates.de_dt);
    };
    const auto margin = [&](const Segment& segment, double u) {
      const InspiralPoint mean = segment.at(u);
      return mean.e - std::abs(centre(mean));
    };
    const auto direction_near = [&](const InspiralPoint& mean, double chi) {
      return chi + std::remainder(std::arg(centre(mean)) - chi, turn);
    };
    starts_pinned_ = margin(segments.front(), 0) < 0;
    if (starts_pinned_) anchor_ = direction_near(segments.front().first, first_chi);
    if (const auto crossing = first_crossing(segments, margin)) {
      change_time_ = std::abs(crossing->t);
      if (starts_pinned_) {
        lost_turns_ = turn * std::round((anchor_ - crossing->chi) / turn);
      } else {
        anchor_ = direction_near(*crossing, crossing->chi);
      }
    }
  }

  void count_turns(InspiralPoint& point) const {
    const bool pinned = starts_pinned_ == (std::abs(point.t) < change_time_);
    point.chi += pinned ? turn * std::rint((anchor_ - point.chi) / turn) : lost_turns_;
  }

 private:
  bool starts_pinned_ = false;
  double change_time_ = std::numeric_limits<double>::infinity();
  double anchor_ = 0;
  double lost_turns_ = 0;
};

class MeanTrack final : public Track {
 public:
  MeanTrack(const Model& model, const InspiralSettings& settings, double duration)
      : equations_(model, settings.mass_ratio, settings.model == InspiralModel::averaged,
                   settings.distant_time),
        start_{0, settings.start.p, std::abs(settings.start.e), settings.chi, settings.phi},
        oscillates_(settings.elements == InspiralElements::osculating) {
    const InspiralPoint mean = oscillates_ ? to_mean(equations_, start_) : start_;
    MeanMotion motion = solve_mean_motion(equations_, mean, duration, settings.tolerance);
    segments_ = std::move(motion.segments);
    waves_.resize(segments_.size());
    end = motion.end;
    last = start_;
    if (segments_.empty()) return;

    last.t = end == InspiralEnd::duration ? duration : segments_.back().last.t;
    if (settings.model == InspiralModel::averaged) {
      if (oscillates_) winding_ = Winding(equations_, segments_, settings.chi);
      find_failure();
    }
    fill({&last, 1});
  }

  void fill(std::span<InspiralPoint> points) override {
    const Domain domain = equations_.model().domain();
    while (!points.empty()) {
      const std::size_t index = segment_of(points.front().t);
      const auto rows = points.first(index < segments_.size() ? run_in(index, points) : 1);
      if (index < segments_.size())
        supported_row_fillers().front()(segments_[index], waves_of(index), rows);
      for (InspiralPoint& row : rows) {
        winding_.count_turns(row);
        const Orbit inside = confined(domain, {row.p, row.e});
        // The start is returned as it was given, free of round-off.
        row = row.t == 0 ? start_ : InspiralPoint{row.t, inside.p, inside.e, row.chi, row.phi};
      }
      points = points.subspan(rows.size());
    }
  }

 private:
  std::size_t segment_of(double t) const {
    return std::ranges::partition_point(
               segments_, [&](const Segment& s) { return std::abs(s.last.t) < std::abs(t); }) -
           segments_.begin();
  }

  /// How many of the points, from the first on, lie in this segment.
  std::size_t run_in(std::size_t index, std::span<const InspiralPoint> points) const {
    const double after = index == 0 ? -1 : std::abs(segments_[index].first.t);
    const double until = std::abs(segments_[index].last.t);
    return std::ranges::find_if(points,
                                [&](const InspiralPoint& point) {
                                  return std::abs(point.t) <= after || std::abs(point.t) > until;
                                }) -
           points.begin();
  }

  const PeriodicTerms* waves_of(std::size_t index) {
    if (!oscillates_) return nullptr;
    std::optional<PeriodicTerms>& waves = waves_[index];
    return waves ? &*waves : &waves.emplace(equations_, segments_[index]);
  }

  void find_failure() {
    const auto margin = [](const Segment& segment, double u) {
      const double dchi_du = chebyshev_sum(segment.dchi_du, chebyshev_basis<Segment::size>(u));
      return std::abs(dchi_du / segment.log_width) -
             turn * fewest_cycles(segment.at(u).e, segment.duration < 0);
    };
    averaging_fails = margin(segments_.front(), 0) < 0 ? segments_.front().first
                                                       : first_crossing(segments_, margin);
    if (averaging_fails && std::abs(averaging_fails->t) > std::abs(last.t)) averaging_fails.reset();
  }

  MeanEquations equations_;
  InspiralPoint start_;
  bool oscillates_;
  std::vector<Segment> segments_;
  std::vector<std::optional<PeriodicTerms>> waves_;  ///< Made when a row first needs them.
  Winding winding_;
};

}  // namespace

std::unique_ptr<Track> mean_track(const Model& model, const InspiralSettings& settings,
                                  double duration) {
  return std::make_unique<MeanTrack>(model, settings, duration);
}

}  // namespace gsfdb::detail
