// The waveform amplitudes as a B-spline over the database's chart, for waveforms. An orbit needs 36
// of its control points, where the polynomial of `AmplitudeTable` needs every node.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <gsfdb/model.hpp>

#include "numerics/lane_functions.hpp"

namespace gsfdb::detail {

/// Quintic B-splines along one side of the chart, whose length is `steps`. The knots are whole
/// numbers, and crowd towards the ends as the database's nodes do. The spline's value at an end is
/// its control point there.
class GradedAxis {
 public:
  static constexpr int order = 6;
  static constexpr int steps = 4096;

  explicit GradedAxis(int intervals);

  int controls() const { return static_cast<int>(knots_.size()) - order; }
  /// The interval that holds the places from `step` to `step` + 1.
  int interval_of(int step) const { return intervals_[step]; }
  /// At a place in this interval, the weights of the control points from number `interval` on.
  std::array<double, order> weights(int interval, double place) const;
  /// Where a control point has its effect centred.
  double centre(int control) const;

 private:
  std::vector<double> knots_;
  std::vector<std::uint8_t> intervals_;
};

/// p h_lm exp(i m phi), as complex factors of 1, cos(chi), sin(chi), cos(2 chi), ...
class AmplitudeSpline {
 public:
  /// It is made on first use, and kept with the model. Whatever the grid, it has at most 45 x 37
  /// control points, of 8 bytes for each factor.
  static const AmplitudeSpline& of(const Model& model);

  /// For m >= 0: the real and imaginary part of each factor in turn.
  std::span<const float> factors(int control_x, int control_y, int l, int m) const {
    const int multipole = l * (l + 1) / 2 - 3 + m;
    const std::size_t control = control_x * along_y.controls() + control_y;
    return std::span(numbers_).subspan(control * starts_.back() + starts_[multipole],
                                       starts_[multipole + 1] - starts_[multipole]);
  }

  /// The x and y of `store::Chart`, in the axes' steps, for a `LaneBatch` of orbits.
  template <class Lanes>
  std::array<Lanes, 2> place(const Lanes& p, const Lanes& e) const {
    const Lanes gap = p - 6 - 2 * e;
    const auto stretched = [&](const Lanes& up_to) {
      return log_of_ratio(gap + 4 * up_to, gap * (1 - up_to));
    };
    return {log_of_ratio(gap, Lanes(domain_.gap_min)) * steps_per_log_,
            stretched(e) / stretched(domain_.e_max) * GradedAxis::steps};
  }

  GradedAxis along_x, along_y;

 private:
  explicit AmplitudeSpline(const Model& model);

  Domain domain_;
  double steps_per_log_;
  std::vector<std::size_t> starts_;  ///< Of each multipole within a control point, and its end.
  /// Rounding a control point moves the spline by 6e-8, and leaves it as smooth.
  std::vector<float> numbers_;
};

}  // namespace gsfdb::detail
