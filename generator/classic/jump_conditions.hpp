// At the particle the fields are continuous, and their r derivatives jump by a known amount.
// Osburn et al. (2014), arXiv:1409.4419, Sec. IV B. M = mu = 1.
#pragma once

#include <complex>
#include <vector>

#include "generator/classic/extended.hpp"
#include "generator/lorenz/field_points.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator::classic {

/// What the modes so far leave of the jumps of one (l, m), at each field point. The jumps are
/// defined in Eq. (4.4), and the sum over all modes obeys Eq. (4.5).
template <int K>
class JumpResidual {
 public:
  JumpResidual(int l, int m, const FieldPoints& points) : l_(l), m_(m), points_(points) {
    for (const auto& x : points.samples()) {
      const Vector<double, K> source = lorenz_source<K>(l, equatorial_harmonic(l, m), x);
      const double dr_dt = x.u_r / x.u_t;
      auto& jump = left_.emplace_back();
      for (int i = 0; i < K; ++i) jump[K + i] = source[i] / (x.f * x.f - dr_dt * dr_dt);
      jump[K + 1] *= Z(0, -1);
    }
  }

  /// For m = 0, a mode with n > 0 stands for -n too.
  void subtract(int n, const ExtendedMode<K>& mode) {
    for (int j = 0; j < points_.size(); ++j) {
      const Z wave = std::conj(phase(n, j));
      for (int i = 0; i < 2 * K; ++i) {
        const Complex<double> jump = mode[j].outer[i] - mode[j].inner[i];
        const Z term = Z(jump.re, jump.im) * wave;
        left_[j][i] -= term;
        if (m_ == 0 && n != 0) left_[j][i] -= i % K == 1 ? -std::conj(term) : std::conj(term);
      }
    }
  }

  /// The jump that mode n needs, if it alone is to make up the rest at this field point: the right
  /// side of Eq. (4.6).
  Vector<double, 2 * K> share_of(int n, int point) const {
    Vector<double, 2 * K> jump;
    for (int i = 0; i < 2 * K; ++i) jump[i] = (left_[point][i] * phase(n, point)).real();
    return jump;
  }

  /// Roughly, the largest jump that it leaves in r^2 F.
  double size() const {
    double largest = 0;
    for (int j = 0; j < points_.size(); ++j) {
      for (int i = 0; i < 2 * K; ++i) {
        const double weight = i < K ? l_ + 1 : points_.samples()[j].r;
        largest = worst_of(largest, weight * weight * std::norm(left_[j][i]));
      }
    }
    return std::sqrt(largest);
  }

 private:
  using Z = std::complex<double>;

  Z phase(int n, int point) const {
    return std::polar(1.0, mode_phase(points_.samples()[point], {l_, m_, n}));
  }

  int l_, m_;
  const FieldPoints& points_;
  std::vector<Vector<Z, 2 * K>> left_;  // Times e^(i m phi_p).
};

}  // namespace gsfdb::generator::classic
