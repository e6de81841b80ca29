#include "inspiral/rows/rows.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <iterator>
#include <numbers>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/rows/row_kernel.hpp"

namespace gsfdb::detail {
namespace {

double radial_period(Orbit orbit) { return 2 * std::numbers::pi / orbit_constants(orbit).omega_r; }

/// Adds to a row a part of the way `from` one point `to` another. That part fades from 1 to 0 as
/// `progress` goes from 0 to 1, where four derivatives stay continuous.
void add_fading(InspiralPoint& row, const InspiralPoint& from, const InspiralPoint& to,
                double progress) {
  const double share = std::pow(1 - progress * progress, 5);
  // The vector e exp(i chi) is regular on a circular orbit.
  const std::complex<double> turned =
      share * (std::polar(to.e, to.chi - row.chi) - std::polar(from.e, from.chi - row.chi));
  row.p += share * (to.p - from.p);
  row.phi += share * (to.phi - from.phi);
  add_to_eccentricity(row, turned.real(), -turned.imag());
}

}  // namespace

Rows::Rows(const RateSource& source, const InspiralPoint& mean_start, std::vector<Segment> segments,
           InspiralElements elements, std::optional<InspiralPoint> first_row)
    : source_(source),
      segments_(std::move(segments)),
      periodic_(elements == InspiralElements::osculating),
      terms_(segments_.size()),
      first_row_(first_row) {
  if (segments_.empty()) {
    if (!first_row_) first_row_ = periodic_ ? to_osculating(source, mean_start) : mean_start;
    return;
  }
  const Orbit orbit = confined(source.model().domain(), {mean_start.p, mean_start.e});
  if (!periodic_ || source.force_strength(orbit) == 0) return;
  winding_ = Winding(source, segments_, first_row.value_or(mean_start).chi);
  if (first_row) joining_time_ = radial_period(orbit);
}

void Rows::fill(std::span<InspiralPoint> points) {
  const Domain domain = source_.model().domain();
  while (!points.empty()) {
    const std::size_t index = segment_of(points.front().t);
    const auto rows = points.first(index < segments_.size() ? run_in(index, points) : 1);
    if (index < segments_.size()) {
      sum_series(index, rows);
      if (index > 0 && periodic_ && terms_[index]->forced) join_to_segment_before(index, rows);
    }
    for (InspiralPoint& row : rows) {
      if (row.t == 0 && first_row_) {
        row = *first_row_;  // Free of round-off.
      } else {
        if (std::abs(row.t) < joining_time_) join_to_first_row(row);
        winding_.count_turns(row);
      }
      const Orbit inside = confined(domain, {row.p, row.e});
      row.p = inside.p;
      row.e = inside.e;
    }
    points = points.subspan(rows.size());
  }
}

std::size_t Rows::segment_of(double t) const {
  return std::ranges::partition_point(
             segments_, [&](const Segment& s) { return std::abs(s.last.t) < std::abs(t); }) -
         segments_.begin();
}

std::size_t Rows::run_in(std::size_t index, std::span<const InspiralPoint> points) const {
  const double after = index == 0 ? -1 : std::abs(segments_[index].first.t);
  const double until = std::abs(segments_[index].last.t);
  return std::ranges::find_if(points,
                              [&](const InspiralPoint& point) {
                                return std::abs(point.t) <= after || std::abs(point.t) > until;
                              }) -
         points.begin();
}

void Rows::sum_series(std::size_t index, std::span<InspiralPoint> points) {
  std::optional<PeriodicTerms>& terms = terms_[index];
  if (periodic_ && !terms) terms.emplace(source_, segments_[index]);
  supported_row_fillers().front()(segments_[index], terms ? &*terms : nullptr, points);
}

// The start is transformed to third order in the mass ratio, and the rows to first. The difference
// is a periodic term, so it fades over the first cycle.
void Rows::join_to_first_row(InspiralPoint& row) {
  if (!summed_first_row_) {
    InspiralPoint summed;
    sum_series(0, {&summed, 1});
    summed_first_row_ = summed;
  }
  add_fading(row, *summed_first_row_, *first_row_, row.t / joining_time_);
}

// Each segment leaves out its own small terms of the force's oscillations. So that the rows do not
// jump, the series of the one before go on for a cycle, or as long as they hold, and fade.
void Rows::join_to_segment_before(std::size_t index, std::span<InspiralPoint> rows) {
  const Segment& segment = segments_[index];
  const double length = std::min(
      {radial_period(confined(source_.model().domain(), {segment.first.p, segment.first.e})),
       0.01 * std::abs(segments_[index - 1].duration), std::abs(segment.duration)});
  const auto progress = [&](const InspiralPoint& row) {
    return std::abs(row.t - segment.first.t) / length;
  };
  const auto is_joined = [&](const InspiralPoint& row) {
    return std::abs(row.t - segment.first.t) < length;
  };
  std::vector<InspiralPoint> before;
  std::ranges::copy_if(rows, std::back_inserter(before), is_joined);
  if (before.empty()) return;
  sum_series(index - 1, before);
  for (auto other = before.begin(); InspiralPoint & row : rows) {
    if (is_joined(row)) add_fading(row, InspiralPoint(row), *other++, progress(row));
  }
}

}  // namespace gsfdb::detail
