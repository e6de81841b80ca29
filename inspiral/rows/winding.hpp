// The whole turns of the osculating chi, where the orbit is nearly circular.
#pragma once

#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <vector>

#include "inspiral/edges.hpp"
#include "inspiral/mean_motion/segment.hpp"
#include "inspiral/rates/rate_source.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::detail {

/// Counts the turns of the osculating chi. The vector e exp(i chi) circles a centre that the force
/// displaces by O(mu/M). Once the mean e is less than that, it no longer circles the origin, and
/// chi stays near the centre's direction. Under our own rates that happens at most once, as the
/// centre only moves outwards.
class Winding {
 public:
  Winding() = default;
  Winding(const RateSource& source, const std::vector<Segment>& segments, double first_chi) {
    const auto centre = [&](const InspiralPoint& mean) {
      const Orbit circle = confined(source.model().domain(), {mean.p, 0});
      const OsculatingRates rates = source.model().rates(circle, 0);
      return source.force_strength(circle) * Geodesic(circle.p, 0.0).at(0).dt_dchi *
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
  static constexpr double turn = 2 * std::numbers::pi;

  bool starts_pinned_ = false;
  double change_time_ = std::numeric_limits<double>::infinity();
  double anchor_ = 0;
  double lost_turns_ = 0;
};

}  // namespace gsfdb::detail
