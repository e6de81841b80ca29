#include "inspiral/rows/rows.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/rows/row_kernel.hpp"

namespace gsfdb::detail {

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
  if (first_row) joining_time_ = 2 * std::numbers::pi / orbit_constants(orbit).omega_r;
}

void Rows::fill(std::span<InspiralPoint> points) {
  const Domain domain = source_.model().domain();
  while (!points.empty()) {
    const std::size_t index = segment_of(points.front().t);
    const auto rows = points.first(index < segments_.size() ? run_in(index, points) : 1);
    if (index < segments_.size()) sum_series(index, rows);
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
// is a periodic term, so it fades over the first cycle, with four derivatives that stay continuous.
void Rows::join_to_first_row(InspiralPoint& row) {
  if (!offset_) {
    InspiralPoint summed;
    sum_series(0, {&summed, 1});
    offset_ = {first_row_->p - summed.p, first_row_->phi - summed.phi,
               std::polar(first_row_->e, first_row_->chi) - std::polar(summed.e, summed.chi)};
  }
  const double share = std::pow(1 - std::pow(row.t / joining_time_, 2), 5);
  const std::complex<double> turned = share * offset_->eccentricity * std::polar(1.0, -row.chi);
  row.p += share * offset_->p;
  row.phi += share * offset_->phi;
  add_to_eccentricity(row, turned.real(), -turned.imag());
}

}  // namespace gsfdb::detail
