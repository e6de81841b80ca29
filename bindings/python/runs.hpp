// Hands the rows of a `Trajectory` or of a `WaveformStream` to the package.
#pragma once

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <vector>

#include <gsfdb/inspiral.hpp>

#include "queries.hpp"
#include "unlocked.hpp"

namespace gsfdb::python {

/// Reads `batch` points at a time, so that they are held only once, and pass through the cache.
template <class Point, class Run>
Table<Point> read_points(Run& run, std::size_t batch, Unlocked& unlocked) {
  const std::size_t count = run.size();
  Table<Point> table(count);
  std::vector<Point> points;
  for (std::size_t first = 0; first < count; first += batch) {
    unlocked.check_signals();
    points.resize(std::min(batch, count - first));
    run.read(first, points);
    for (std::size_t i = 0; i < points.size(); ++i) table.set(first + i, points[i]);
  }
  return table;
}

/// Each warning's kind and message.
inline nb::list listed(const std::vector<InspiralWarning>& warnings) {
  nb::list pairs;
  for (const InspiralWarning& warning : warnings) {
    pairs.append(nb::make_tuple(to_string(warning.kind), warning.message));
  }
  return pairs;
}

/// The points, the last one, the end, and the warnings.
template <class Points, class Run>
nb::tuple outcome(Points& points, const Run& run) {
  return nb::make_tuple(points.release(), members(run.last()), to_string(run.end()),
                        listed(run.warnings()));
}

}  // namespace gsfdb::python
