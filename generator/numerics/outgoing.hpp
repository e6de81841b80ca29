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
      : series_(system), real_series_(system), l_(l), separation_(separation) {}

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
      slope = slope_matrix<K>(
          advance(omega, corners_[k].radius, step, states_with_slope<K>(slope, step),
                  std::clamp(precision / corners_[k - 1].fading, round_off, loosest)));
      const Complex<V> per_step = constant<Complex<V>>(1) / step;
      for (auto& row : slope) {
        for (Complex<V>& entry : row) entry = entry * per_step;
      }
    }
    return slope;
  }

 private:
  static constexpr std::size_t max_steps = 400;
  /// The far steps' errors fade, but their series must still converge.
  static constexpr double loosest = 1e-3;

  struct Corner {
    Complex<V> radius;
    double fading;
  };

  using States = Columns<Complex<V>, 2 * K, K>;

  /// Along the real axis the equation is real, which halves the work.
  States advance(const V& omega, const Complex<V>& from, const Complex<V>& step, States states,
                 double precision) {
    if (lane_max(from.im) != 0 || lane_max(step.im) != 0) {
      series_.expand(omega, from, step, states, precision);
      return series_.at(1);
    }
    Columns<V, 2 * K, 2 * K> parts;
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < 2 * K; ++i) {
        parts[c][i] = states[c][i].re;
        parts[K + c][i] = states[c][i].im;
      }
    }
    real_series_.expand(omega, from.re, step.re, parts, precision);
    parts = real_series_.at(1);
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < 2 * K; ++i) states[c][i] = {parts[c][i], parts[K + c][i]};
    }
    return states;
  }

  TaylorSeries<Complex<V>, K, K> series_;
  TaylorSeries<V, K, 2 * K> real_series_;
  std::vector<Corner> corners_;
  int l_;
  double separation_;
};

}  // namespace gsfdb::generator
