// What the C interfaces of inspirals and of waveforms share.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <gsfdb/inspiral.hpp>

#include "bindings/c/boundary.hpp"

namespace gsfdb::c_interface {

template <class Value>
std::optional<Value> unless(std::type_identity_t<Value> absent, Value value) {
  return value == absent ? std::nullopt : std::optional(value);
}

InspiralSettings from_c(const gsfdb_settings* settings);
InspiralSettings from_c(const gsfdb_settings* settings, const double* times, int64_t count);

void copy_warning(const std::vector<InspiralWarning>& warnings, int number, gsfdb_warning* warning);

template <class Run>
gsfdb_summary summary_of(const Run& run) {
  return {std::bit_cast<gsfdb_point>(run.last()), static_cast<int64_t>(run.size()),
          static_cast<int>(run.end()), static_cast<int>(run.warnings().size())};
}

/// Reads `batch` points at a time into their C twins.
template <class Point, class Run, class Twin>
void copy_points(Run& run, const char* name, int64_t first, int64_t count, Twin* points,
                 int64_t batch) {
  const auto size = static_cast<int64_t>(run.size());
  if (first < 0 || count < 0 || count > size - first) {
    throw std::invalid_argument(std::to_string(count) + " points from number " +
                                std::to_string(first) + " on are not among the " +
                                std::to_string(size) + " that the " + name + " has");
  }
  std::vector<Point> buffer(std::min(batch, count));
  for (int64_t done = 0; done < count; done += batch) {
    const auto some = std::span(buffer).first(std::min(batch, count - done));
    run.read(first + done, some);
    std::ranges::transform(some, &required(points, "the array") + done,
                           [](const Point& point) { return std::bit_cast<Twin>(point); });
  }
}

}  // namespace gsfdb::c_interface
