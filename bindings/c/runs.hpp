// What the C interfaces of inspirals and of waveforms share.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <gsfdb/inspiral.hpp>

#include "bindings/c/boundary.hpp"

namespace gsfdb::c_interface {

void copy_warning(const std::vector<InspiralWarning>& warnings, int number, gsfdb_warning* warning);

template <class Run>
gsfdb_summary summary_of(const Run& run) {
  return {std::bit_cast<gsfdb_point>(run.last()), static_cast<int64_t>(run.size()),
          static_cast<int>(run.end()), static_cast<int>(run.warnings().size())};
}

template <class Run>
void require_points(const Run& run, const char* name, int64_t first, int64_t count) {
  const auto size = static_cast<int64_t>(run.size());
  if (first < 0 || count < 0 || count > size - first) {
    throw std::invalid_argument(std::to_string(count) + " points from number " +
                                std::to_string(first) + " on are not among the " +
                                std::to_string(size) + " that the " + name + " has");
  }
}

/// Reads `batch` points at a time into their C twins.
template <class Point, class Run, class Twin>
void copy_points(Run& run, const char* name, int64_t first, int64_t count, Twin* points,
                 int64_t batch) {
  require_points(run, name, first, count);
  std::vector<Point> buffer(std::min(batch, count));
  for (int64_t done = 0; done < count; done += batch) {
    const auto some = std::span(buffer).first(std::min(batch, count - done));
    run.read(first + done, some);
    std::ranges::transform(some, &required(points, "the array") + done,
                           [](const Point& point) { return std::bit_cast<Twin>(point); });
  }
}

}  // namespace gsfdb::c_interface
