// The times of an inspiral's rows. A waveform that is padded with zeros needs the very same ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

class RowTimes {
 public:
  /// How many rows the settings' step or samples give from 0 to `end`. It may be too many to hold.
  static double count(const InspiralSettings& settings, double end) {
    if (!(settings.step > 0)) return std::max(settings.samples, 0);
    // A duration that is a multiple of the step, but for round-off, gets its last row.
    return std::floor(std::abs(end) / *settings.step * (1 + 4e-15)) + 1;
  }

  RowTimes() = default;
  explicit RowTimes(std::vector<double> listed)
      : listed_(std::move(listed)), size_(listed_.size()) {}
  /// The caller has checked their `count`.
  RowTimes(const InspiralSettings& settings, double end)
      : size_(static_cast<std::size_t>(count(settings, end))),
        step_(settings.step > 0 ? std::copysign(*settings.step, end) : 0),
        end_(end) {}

  std::size_t size() const { return size_; }
  /// If not, they lead away from 0 in order.
  bool is_listed() const { return !listed_.empty(); }

  double operator[](std::size_t row) const {
    if (is_listed()) return listed_[row];
    const auto k = static_cast<double>(static_cast<std::ptrdiff_t>(row));  // Faster with a sign.
    // Adding 0 turns -0 into 0.
    return (step_ != 0 ? k * step_ : k / static_cast<double>(size_ - 1) * end_) + 0.0;
  }

 private:
  std::vector<double> listed_;
  std::size_t size_ = 0;
  double step_ = 0;
  double end_ = 0;
};

}  // namespace gsfdb::detail
