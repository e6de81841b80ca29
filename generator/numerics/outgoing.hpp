// Outgoing solutions with no asymptotic series: any solutions that are stepped back along an
// OutgoingPath turn into the outgoing ones, which dominate exponentially.
#pragma once

#include <limits>
#include <stdexcept>
#include <vector>

#include "generator/numerics/steps.hpp"
#include "generator/numerics/taylor.hpp"
#include "generator/numerics/thin_qr.hpp"

namespace gsfdb::generator {

template <class V, int K>
class OutgoingSolutions {
 public:
  using Slope = Columns<Complex<V>, K, K>;

  OutgoingSolutions(const RadialSystem<K>& system, int l, double separation)
      : series_(system), l_(l), separation_(separation) {}

  /// The slope matrix at `radius`. The part that carries radiation is its imaginary part, which is
  /// minute in the near zone. Keeping the values at the identity, and not just orthonormal, keeps
  /// the rounding errors of the real part out of it. So `precision` may be below round-off.
  Slope slope(const V& omega, double radius, double precision) {
    std::array<OutgoingPath, lane_count<V>> paths;
    for (int k = 0; k < lane_count<V>; ++k) {
      paths[k] = OutgoingPath({l_, separation_, static_cast<double>(lane(omega, k))}, radius);
    }
    const auto gather = [&](auto member) {
      std::array<std::complex<double>, lane_count<V>> values;
      for (int k = 0; k < lane_count<V>; ++k) values[k] = (paths[k].*member)();
      return Complex<V>{from_lanes<V>([&](int k) { return values[k].real(); }),
                        from_lanes<V>([&](int k) { return values[k].imag(); })};
    };
    corners_.assign(1, {gather(&OutgoingPath::radius), 1});
    while (corners_.back().fading > precision) {
      if (corners_.size() > max_steps) throw std::runtime_error("a mode has no wave zone");
      double fading = 0;
      for (OutgoingPath& path : paths) {
        path.advance();
        fading = std::max(fading, path.fading());
      }
      corners_.push_back({gather(&OutgoingPath::radius), fading});
    }

    const auto round_off = static_cast<double>(std::numeric_limits<Scalar<V>>::epsilon());
    Slope slope = diagonal_matrix<K>(gather(&OutgoingPath::slope));
    for (std::size_t k = corners_.size() - 1; k > 0; --k) {
      const Complex<V> step = corners_[k - 1].radius - corners_[k].radius;
      series_.expand(omega, corners_[k].radius, step, states_with_slope<K>(slope, step),
                     std::clamp(precision / corners_[k - 1].fading, round_off, 1e-3));
      slope = slope_matrix<K>(series_.at(1));
      const Complex<V> per_step = constant<Complex<V>>(1) / step;
      for (auto& row : slope) {
        for (Complex<V>& entry : row) entry = entry * per_step;
      }
    }
    return slope;
  }

 private:
  static constexpr std::size_t max_steps = 400;

  struct Corner {
    Complex<V> radius;
    double fading;
  };

  TaylorSeries<Complex<V>, K, K> series_;
  std::vector<Corner> corners_;
  int l_;
  double separation_;
};

}  // namespace gsfdb::generator
