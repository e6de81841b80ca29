// The boundary conditions of the adjoint Lorenz-gauge system, carried to the edges of the orbit.
#pragma once

#include <algorithm>
#include <vector>

#include "generator/lorenz/equations.hpp"
#include "generator/numerics/horizon_series.hpp"
#include "generator/numerics/outgoing.hpp"

namespace gsfdb::generator {

/// M with dz/dr = M z, for the K solutions z that meet one boundary condition.
template <class V, int K>
using SlopeMatrix = Columns<Complex<V>, K, K>;

template <class V, int K>
struct Boundaries {
  double inner_radius = 0;  ///< Below periapsis.
  SlopeMatrix<V, K> inner;  ///< Of the downgoing solutions there.
  SlopeMatrix<V, K> outer;  ///< Of the outgoing solutions at apoapsis.
};

struct ModePrecision {
  double series = 0;     ///< Of the time-symmetric field, relative to itself.
  double radiation = 0;  ///< Of the radiative field, relative to the time-symmetric one.
};

/// The form <z, y> = z.(second y' + skew y) - second z'.y at one radius. It is constant in r for a
/// field y and an adjoint solution z, and jumps by z.S across a source S.
template <class Real, int K>
struct ConservedForm {
  Real second;
  std::array<std::array<Real, K>, K> skew;

  ConservedForm(const RadialSystem<K>& system, const Real& r) : second(system.second(r)) {
    const Real second_slope = system.second.derivative()(r);
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) skew[i][j] = system.first[i][j](r);
      skew[i][i] -= second_slope;
    }
  }
};

/// Where the downgoing solutions are handed over. A slope matrix has poles where a standing wave
/// has a node, so the radius must lie inside the potential barrier. It is a rung of a fixed ladder,
/// so that many frequencies share it.
class InnerRadius {
 public:
  InnerRadius(double periapsis, double separation, double omega)
      : separation_(separation), radius_(top_rung * periapsis) {
    for (; std::abs(omega) >= turning_frequency() && radius_ > light_ring; ++rung_) {
      radius_ = std::max(light_ring, rung_ratio * radius_);
    }
  }

  int rung() const { return rung_; }
  double radius() const { return radius_; }
  /// Below this, the radius is inside the barrier.
  double turning_frequency() const { return separation_ * std::sqrt(1 - 2 / radius_) / radius_; }

 private:
  /// Just below 1, so that a circular orbit too has a step around it.
  static constexpr double top_rung = 0.999;
  /// Each rung costs about one Taylor step for a mode, and one table for a multipole.
  static constexpr double rung_ratio = 0.75;
  /// The barrier's peak. Waves that pass over it are not reflected, and so have no nodes.
  static constexpr double light_ring = 3;

  double separation_, radius_;
  int rung_ = 0;
};

/// Integrates from the horizon or from infinity. The lanes may hold any frequencies.
template <class V, int K>
class BoundarySolver {
 public:
  using Slope = SlopeMatrix<V, K>;

  explicit BoundarySolver(const WaveEquation<K>& equation)
      : l_(equation.l),
        separation_(equation.separation),
        system_(equation),
        series_(system_.adjoint()),
        horizon_(equation),
        outgoing_(system_.adjoint(), l_, separation_) {}

  Boundaries<V, K> operator()(const V& omega, double periapsis, double apoapsis,
                              const ModePrecision& precision) {
    const double radius = InnerRadius(periapsis, separation_, lane_max(omega)).radius();
    return {radius, downgoing(omega, radius, precision), outgoing(omega, apoapsis, precision)};
  }

  Slope outgoing(const V& omega, double radius, const ModePrecision& precision) {
    return outgoing_.slope(omega, radius, precision.radiation);
  }

  Slope downgoing(const V& omega, double radius, const ModePrecision& precision) {
    const bool from_horizon = plan_real_steps({l_, separation_, lane_max(omega)}, radius, radius,
                                              precision.radiation, steps_);
    const double start = steps_.front().left;
    // Where the barrier erases the start, a rough one will do.
    Slope slope = from_horizon ? near_horizon(omega, start, relaxed(precision, steps_.front()))
                               : diagonal_matrix<K>(constant<T>(l_ / (start - 1)));
    for (const Step& step : steps_) {
      const Real half = (Real(step.right) - step.left) / 2;
      series_.expand(omega, splat<V>(step.left + half), splat<V>(half), identity_states<V, size>(),
                     relaxed(precision, step));
      Columns<V, size, size> left;
      Columns<V, size, size> right;
      series_.at_ends(left, right);
      const ThinQr<V, size, size> qr(left);
      Columns<T, size, K> states = states_with_slope<K>(slope, half);
      for (auto& state : states) {
        state = multiply(right, on_both_parts(state, [&](const Vector<V, size>& part) {
                           return qr.solve(part);
                         }));
        for (int i = K; i < size; ++i) state[i] = state[i] * Real(1 / half);
      }
      slope = slope_matrix<K>(states);
    }
    return slope;
  }

 private:
  static constexpr int size = 2 * K;
  using Real = Scalar<V>;
  using T = Complex<V>;

  /// Errors fade on the way out, but a series must still converge.
  static double relaxed(const ModePrecision& precision, const Step& step) {
    constexpr double loosest = 1e-4;
    return std::max(precision.series, std::min(precision.series / step.fading, loosest));
  }

  /// The adjoint solutions that annihilate the downgoing fields.
  Slope near_horizon(const V& omega, const Real& r, double precision) {
    const Slope field =
        slope_matrix<K>(horizon_.states(omega, r, horizon_seeds<K>(l_, omega), precision));
    const ConservedForm<Real, K> form(system_, r);
    Slope slope;
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        slope[i][j] = field[j][i] + number<T>(splat<V>(form.skew[j][i] / form.second));
      }
    }
    return slope;
  }

  int l_;
  double separation_;
  RadialSystem<K> system_;
  TaylorSeries<V, K, size> series_;
  HorizonSeries<V, K> horizon_;
  OutgoingSolutions<V, K> outgoing_;
  std::vector<Step> steps_;
};

}  // namespace gsfdb::generator
