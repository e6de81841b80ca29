// What turns the mean elements of one segment into osculating ones, at equal times.
// docs/averaging.md, "Rows".
#pragma once

#include <array>
#include <vector>

#include "inspiral/averaging/cycle_grid.hpp"
#include "inspiral/mean_motion/segment.hpp"
#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

/// Harmonics of the anomaly w, each of which is a polynomial in x = 2u - 1.
struct PeriodicTerms {
  /// It keeps the rows' scratch on the stack, and resolves e = 0.95 at a gap of 0.001.
  static constexpr int harmonics_max = 320;

  /// Each harmonic keeps only the terms that matter.
  struct Series {
    int size() const { return static_cast<int>(starts.size()) - 1; }

    std::vector<int> starts{
        0};                     ///< Of each harmonic's terms, which are one or more, and their end.
    std::vector<double> terms;  ///< By rising powers.
  };

  PeriodicTerms(const RateSource& source, const Segment& segment);

  Series kepler;  ///< The sines that the mean anomaly has beyond w.
  /// What adds to the mean elements. The place of t holds chi - w.
  std::array<Series, of::count> sines, cosines;
  /// How many of `kepler`'s give w to about 0.01, and how many the second derivative to 1e-3.
  std::array<int, 2> strong_kepler_harmonics{};
  bool forced = false;  ///< Whether p and e oscillate.
};

}  // namespace gsfdb::detail
