// From the slow motion to the points at given times. docs/averaging.md, "Rows".
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "inspiral/rows/periodic_terms.hpp"
#include "inspiral/rows/winding.hpp"

namespace gsfdb::detail {

class Rows {
 public:
  /// `source` must outlive it. There may be no segments. `first_row` is the start as it was given,
  /// if that is in the `elements` of the rows.
  Rows(const RateSource& source, const InspiralPoint& mean_start, std::vector<Segment> segments,
       InspiralElements elements, std::optional<InspiralPoint> first_row);

  /// As `Track::fill`.
  void fill(std::span<InspiralPoint> points);

 private:
  std::size_t segment_of(double t) const;
  /// How many of the points, from the first on, lie in this segment.
  std::size_t run_in(std::size_t index, std::span<const InspiralPoint> points) const;
  void sum_series(std::size_t index, std::span<InspiralPoint> points);
  void join_to_first_row(InspiralPoint& row);
  void join_to_segment_before(std::size_t index, std::span<InspiralPoint> rows);

  const RateSource& source_;
  std::vector<Segment> segments_;
  bool periodic_;
  std::vector<std::optional<PeriodicTerms>> terms_;  ///< Made when a row first needs them.
  Winding winding_;
  std::optional<InspiralPoint> first_row_;
  double joining_time_ = 0;
  std::optional<InspiralPoint> summed_first_row_;  ///< What the first segment's series give there.
};

}  // namespace gsfdb::detail
