// All the metric amplitudes of a homogeneous mode, from the fields of the constrained system.
// Osburn et al. (2014), arXiv:1409.4419: the gauge conditions of Sec. II D 2, and the master
// functions of Sec. V B. M = 1.
#pragma once

#include "generator/lorenz/equations.hpp"
#include "numerics/jet.hpp"

namespace gsfdb::generator {

/// A function of r with its first three derivatives.
template <class T>
using RadialJet = Jet<T, 3>;

/// Indices of the amplitudes. Those marked are stored divided by i.
namespace even {
enum Amplitude { h_tt, h_tr /* 1/i */, h_rr, trace_k, j_t /* 1/i */, j_r, shear_g };
}
namespace odd {
enum Amplitude { h_t, h_r /* 1/i */, h_2 /* 1/i */ };
}

constexpr int amplitude_count(int fields) { return fields == even_fields ? 7 : 3; }

constexpr bool is_divided_by_i(int fields, int amplitude) {
  return fields == even_fields ? amplitude == even::h_tr || amplitude == even::j_t
                               : amplitude != odd::h_t;
}

/// The gauge conditions at one radius. They are real, so T is a real lane type.
/// Eqs. (2.22), solved for j_t, j_r and G, and Eq. (2.23), solved for h_2.
template <int K>
class GaugeConditions {
 public:
  /// Each holds at least a valid value and slope.
  template <class T>
  using Amplitudes = std::array<RadialJet<T>, amplitude_count(K)>;

  GaugeConditions(const RadialSystem<K>& system, int l, double radius)
      : lambda_((l + 2) * (l - 1) / 2.0), r_{{radius, 1}}, y_(1 / r_) {
    f_ = 1 - 2 * y_;
    over_f_ = 1 / f_;
    spread_ = (y_ - y_ * y_).scaled(2.0);
    y_over_f_ = y_ * over_f_;
    y_over_f2_ = y_over_f_ * over_f_;
    r2_ = r_ * r_;
    const auto line = [&](const Polynomial& p) {
      return RadialJet<double>{{p(radius), p.derivative()(radius)}};
    };
    const RadialJet<double> norm = -1 / line(system.second);
    inertia_ = -(over_f_ * over_f_);
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        first_[i][j] = norm * line(system.first[i][j]);
        mixing_[i][j] = norm * line(system.mixing[i][j]);
        potential_[i][j] = norm * line(system.potential[i][j]);
      }
    }
  }

  /// `state` holds the fields and their r derivatives. Amplitudes that this l lacks are zero.
  template <class T>
  Amplitudes<T> amplitudes(const T& omega, const Vector<T, 2 * K>& state) const {
    const std::array<RadialJet<T>, K> field = differentiate(omega, state);
    const double over_lambda = lambda_ > 0 ? 1 / lambda_ : 0;
    if constexpr (K == even_fields) {
      const double over_harmonic = lambda_ >= 0 ? 0.5 / (lambda_ + 1) : 0;
      const RadialJet<T> tt = y_ * field[0];
      const RadialJet<T> tr = y_over_f_ * field[1];
      const RadialJet<T> rr = y_over_f2_ * field[2];
      const RadialJet<T> k = y_ * field[3];
      const RadialJet<T> half_tt = (over_f_ * tt).scaled(0.5);
      const RadialJet<T> half_rr = (f_ * rr).scaled(0.5);
      const RadialJet<T> jt =
          r2_.scaled(over_harmonic) *
          (f_ * tr.derivative() + (half_rr + k + half_tt).scaled(omega) + spread_ * tr);
      const RadialJet<T> jr =
          r2_.scaled(over_harmonic) *
          (over_f_ * (tt.derivative().scaled(0.5) - tr.scaled(omega)) +
           f_.scaled(0.5) * rr.derivative() - k.derivative() + spread_ * rr - y_.scaled(2.0) * k);
      const RadialJet<T> g =
          f_ * jr.derivative() - over_f_ * jt.scaled(omega) - half_rr + half_tt + spread_ * jr;
      return {tt, tr, rr, k, jt, jr, g.scaled(over_lambda)};
    } else {
      const RadialJet<T> hr = over_f_ * field[1];
      const RadialJet<T> h2 =
          r2_.scaled(over_lambda) *
          (f_ * hr.derivative() + over_f_ * field[0].scaled(omega) + spread_ * hr);
      return {field[0], hr, h2};
    }
  }

  /// The Zerilli-Moncrief or Cunningham-Price-Moncrief function, for l >= 2.
  /// Eq. (5.1).
  template <class T>
  RadialJet<T> master_function(const T& omega, const Vector<T, 2 * K>& state) const {
    const Amplitudes<T> h = amplitudes(omega, state);
    if constexpr (K == even_fields) {
      using namespace even;
      const RadialJet<double> weight = f_ / (lambda_ + 3 * y_);
      return r_.scaled(1 / (lambda_ + 1)) *
                 (h[trace_k] + weight * (f_ * h[h_rr] - r_ * h[trace_k].derivative())) -
             weight.scaled(2.0) * h[j_r] + r_ * h[shear_g];
    } else {
      using namespace odd;
      return r_.scaled(1 / lambda_) *
             (h[h_t].derivative() - h[h_r].scaled(omega) - y_.scaled(2.0) * h[h_t]);
    }
  }

 private:
  /// The second and third derivatives follow from the field equations.
  template <class T>
  std::array<RadialJet<T>, K> differentiate(const T& omega, const Vector<T, 2 * K>& state) const {
    const auto undifferentiated = [&](int i, int j, int order) {
      const T inertia = i == j ? omega * inertia_.c[order] : T{};
      return (inertia + mixing_[i][j].c[order]) * omega + potential_[i][j].c[order];
    };
    std::array<T, K> second{};
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        second[i] += state[K + j] * first_[i][j].c[0] + state[j] * undifferentiated(i, j, 0);
      }
    }
    std::array<RadialJet<T>, K> field;
    for (int i = 0; i < K; ++i) {
      T third{};
      for (int j = 0; j < K; ++j) {
        third += second[j] * first_[i][j].c[0] + state[j] * undifferentiated(i, j, 1) +
                 state[K + j] * (undifferentiated(i, j, 0) + first_[i][j].c[1]);
      }
      field[i] = {{state[i], state[K + i], second[i] * 0.5, third * (1.0 / 6)}};
    }
    return field;
  }

  using JetMatrix = std::array<std::array<RadialJet<double>, K>, K>;

  double lambda_;
  RadialJet<double> r_, y_, r2_{}, f_{}, over_f_{}, y_over_f_{}, y_over_f2_{};
  RadialJet<double> spread_{};  // 2 (r - 1) / r^2
  // y'' = first y' + (omega^2 inertia + omega mixing + potential) y
  RadialJet<double> inertia_{};
  JetMatrix first_{}, mixing_{}, potential_{};
};

}  // namespace gsfdb::generator
