// Where an orbit lies in `store::Chart`, fast: its logarithms are taken side by side.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include <gsfdb/orbit.hpp>

#include "interp/splines/lanes.hpp"
#include "store/grid.hpp"

namespace gsfdb::detail {

struct ChartPoint {
  double x, y;
  double stretched_e_max;  ///< What y is a share of, which its derivatives need.
  double log_p;            ///< ln((p - 3) / 3), for a `Strip`.
};

/// The derivatives of x and y in p and e.
struct ChartSlopes {
  Vector<2> x, y;
};

class Locator {
 public:
  explicit Locator(const store::Chart& chart)
      : x_per_log_(1 / std::log((chart.p_max - 6) / chart.gap_min)),
        eccentricities_{0, chart.e_max, 1, 1},
        shifts_{4, 4, -chart.gap_min, 0},
        floors_{0, 0, chart.gap_min, 3} {}

  ChartPoint operator()(Orbit orbit) const {
    const Logarithms logs = logarithms(orbit);
    return {logs.of_gap * x_per_log_, logs.of_e / logs.of_e_max, logs.of_e_max, logs.of_p};
  }

  ChartSlopes slopes(Orbit orbit, const ChartPoint& point) const {
    const Vector<2> log_gap = Vector<2>{1, -2} / gap(orbit);
    // For `Chart::stretched` at e and at e_max.
    const Vector<2> e{orbit.e, eccentricities_[1]};
    const Vector<2> near = 4 / (gap(orbit) + 4 * e);
    const Vector<2> per_log_gap = -near * e;
    const Vector<2> through_e{0, near[0] + 1 / (1 - orbit.e)};
    return {x_per_log_ * log_gap,
            ((per_log_gap[0] - point.y * per_log_gap[1]) * log_gap + through_e) /
                point.stretched_e_max};
  }

 private:
  /// `Chart::stretched` at e and at e_max, ln(gap / gap_min) and ln((p - 3) / 3).
  struct Logarithms {
    double of_e, of_e_max, of_gap, of_p;
  };

  /// Each is ln(1 + excess / base), to a relative 1e-15 even where the excess is tiny.
  Logarithms logarithms(Orbit orbit) const {
    const Vector<4> e = *vectors<4>(eccentricities_.data()) + orbit.e * Vector<4>{1, 0, 0, 0};
    const Vector<4> shifts = *vectors<4>(shifts_.data()) + orbit.e * Vector<4>{0, 0, 0, 2};
    const Vector<4> excess = e * (gap(orbit) + shifts);
    const Vector<4> base = gap(orbit) * (1 - e) + *vectors<4>(floors_.data());
    const Vector<4> grown = base + excess;

    // The bits of a double are 2^52 (log2 + a constant), to within 0.09. So their difference gives
    // the number of doublings that bring the base within a factor of 1.51 of `grown`.
    using Bits [[gnu::vector_size(32)]] = std::uint64_t;
    constexpr std::uint64_t half = std::uint64_t{1} << 51;
    const auto base_bits = reinterpret_cast<Bits>(base);
    const Bits doublings = (reinterpret_cast<Bits>(grown) - base_bits + half) >> 52;
    const auto near = reinterpret_cast<Vector<4>>(base_bits + (doublings << 52));
    const Vector<4> count =
        reinterpret_cast<Vector<4>>(doublings | std::bit_cast<std::uint64_t>(0x1p52)) - 0x1p52;

    // ln(grown / near) = 2 atanh(s), by its Taylor series, for |s| < 0.21.
    const Vector<4> s = (excess + (base - near)) / (grown + near);
    const Vector<4> z = s * s;
    const Vector<4> z2 = z * z;
    const Vector<4> z4 = z2 * z2;
    const Vector<4> series = ((2.0 + z * (2.0 / 3)) + z2 * (2.0 / 5 + z * (2.0 / 7))) +
                             z4 * (((2.0 / 9 + z * (2.0 / 11)) + z2 * (2.0 / 13 + z * (2.0 / 15))) +
                                   z4 * ((2.0 / 17 + z * (2.0 / 19)) + z2 * (2.0 / 21)));
    const Vector<4> logs = count * std::numbers::ln2 + s * series;
    return {logs[0], logs[1], logs[2], logs[3]};
  }

  double x_per_log_;
  /// The first two lanes make e (gap + 4) / (gap (1 - e)), the third (gap - gap_min) / gap_min, and
  /// the last (gap + 2e) / 3.
  std::array<double, 4> eccentricities_, shifts_, floors_;
};

}  // namespace gsfdb::detail
