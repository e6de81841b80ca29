// The causal homogeneous solutions of one mode, from the two boundaries to the orbit.
// Osburn et al. (2014), arXiv:1409.4419, Sec. IV A. M = 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "generator/classic/infinity_series.hpp"
#include "generator/numerics/horizon_series.hpp"
#include "generator/numerics/taylor.hpp"

namespace gsfdb::generator::classic {

/// The matrix M of Eq. (3.11) at one radius, with derivatives in r and not r*: first the inner
/// solutions, then as many outer ones.
template <class Real, int K, int Count = 2 * K>
using Wronskian = Columns<Complex<Real>, 2 * K, Count>;

/// The error allowed in each step of an integration.
struct Precision {
  double near = 0;  ///< Around the orbit, where the sum over n amplifies errors.
  double far = 0;   ///< Behind the centrifugal barrier, from where only the radiation feels them.
};

/// `Stepper::advance(states, omega, from, to, precision)` integrates a basis.
template <class Real, int K, class Stepper>
class HomogeneousSolutions {
 public:
  using T = Complex<Real>;
  using States = Basis<Real, K>;

  explicit HomogeneousSolutions(int l)
      : equation_(lorenz_equation<K>(l)),
        stepper_(equation_),
        horizon_(equation_),
        infinity_(equation_) {}

  /// The downgoing and outgoing solutions of Eq. (3.4) at each of `radii`, in any order.
  std::vector<Wronskian<Real, K>> causal(const Real& omega, const std::vector<Real>& radii,
                                         Precision precision) {
    // This is r* = -6. Any nearer the horizon, round-off excites upgoing solutions that grow,
    // as in Eq. (4.2).
    const Real near = 2.035978;
    const States inner =
        horizon_.states(omega, near, horizon_seeds<K>(equation_.l, omega), round_off());
    const Start outer = approach(omega, static_cast<double>(std::ranges::max(radii)), precision);
    return sweep(omega, {near, inner}, outer, radii, precision.near);
  }

  /// Some full basis for omega = 0, with no boundary conditions.
  std::vector<Wronskian<Real, K>> any_static(const std::vector<Real>& radii, double precision) {
    const auto start = [&](const Real& r, double sign) {
      // No static solution has a complex slope, so the two families stay independent.
      return Start{r, states_with_slope<K>(diagonal_matrix<K>(T{2 / r, 1 / r}), Real(sign))};
    };
    return sweep(0, start(std::ranges::min(radii), 1), start(std::ranges::max(radii), -1), radii,
                 precision);
  }

 private:
  struct Start {
    Real radius;
    States states;
  };

  static double round_off() { return static_cast<double>(std::numeric_limits<Real>::epsilon()); }

  /// The outgoing solutions a little outside the orbit. On the way in from there, the barrier damps
  /// any share of other solutions, so the long way to there needs fewer digits.
  Start approach(const Real& omega, double apoapsis, Precision precision) {
    const double turning_point = equation_.separation / std::abs(static_cast<double>(omega));
    const double radius = std::clamp(0.8 * turning_point, apoapsis, 1.5 * apoapsis);
    const double damping = std::pow(radius / apoapsis, 1.2 * equation_.separation);
    const double relaxed = std::min(precision.far, precision.near * damping);
    Start start = outgoing(omega, radius, relaxed);
    stepper_.advance(start.states, omega, start.radius, radius, relaxed);
    return {radius, start.states};
  }

  /// Moves out until the series agrees with an integration over 1/omega (the end of App. A 4).
  Start outgoing(const Real& omega, const Real& least_radius, double precision) {
    using std::abs;
    const Real reach = 1 / abs(omega);
    const int l = equation_.l;
    // The smallest term is about exp(-2 omega r), and the largest exp(l^2 / (2 omega r)).
    const double phase = std::max(4 - 0.5 * std::log(precision), l * l / 10.0);
    Real radius = std::max<Real>(least_radius, phase * reach);
    for (int attempt = 0; attempt < 20; ++attempt, radius *= 1.5) {
      if (!expand_preconditioned(omega, radius, std::max(round_off(), precision / 100))) continue;
      Start start{radius, infinity_.states(radius)};
      States trial = infinity_.states(radius + reach);
      stepper_.advance(trial, omega, radius + reach, radius, precision);
      // The phase omega r carries its own round-off.
      const double floor = 100 * round_off() * static_cast<double>(radius / reach);
      if (distance(trial, start.states) < std::max(10 * precision, floor)) return start;
    }
    throw std::runtime_error("the asymptotic series of a mode holds at no radius");
  }

  /// Thin-QR pre-conditioning of the matrix of Eq. (4.3). Q itself would hold acausal round-off, so
  /// R^-1 acts on the free coefficients, and the recurrence is solved again.
  bool expand_preconditioned(const Real& omega, const Real& radius, double precision) {
    auto free = identity_states<T, K>();
    if (!infinity_.expand(omega, radius, free, precision)) return false;
    const ThinQr<T, 2 * K, K> qr(infinity_.states(radius));
    for (auto& column : free) column = qr.divide_by_r(column);
    return infinity_.expand(omega, radius, free, precision);
  }

  /// Between solutions whose columns have unit length.
  static double distance(const States& a, const States& b) {
    double squared = 0;
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < 2 * K; ++i) {
        squared += static_cast<double>(squared_norm(a[c][i] - b[c][i]));
      }
    }
    return std::sqrt(squared / K);
  }

  /// The solutions of one side arrive nearly parallel. Left so, each later rounding error would be
  /// amplified by their condition number, and then again by the sum over n.
  static void orthonormalize(States& states) {
    // Scaled first, so that the squares do not overflow.
    for (auto& state : states) {
      double largest = 0;
      for (const T& entry : state) {
        largest = std::max({largest, lane_max(entry.re), lane_max(entry.im)});
      }
      const Real scale = std::ldexp(1.0, -std::ilogb(largest));
      for (T& entry : state) entry = entry * scale;
    }
    states = ThinQr<T, 2 * K, K>(states).q();
  }

  std::vector<Wronskian<Real, K>> sweep(const Real& omega, const Start& inner, const Start& outer,
                                        const std::vector<Real>& radii, double precision) {
    std::vector<std::size_t> order(radii.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) { return radii[k]; });
    std::vector<Wronskian<Real, K>> wronskians(radii.size());
    const auto cross = [&](Start now, int first_column) {
      for (const std::size_t k : order) {
        stepper_.advance(now.states, omega, now.radius, radii[k], precision);
        now.radius = radii[k];
        if (k == order.front()) orthonormalize(now.states);
        std::ranges::copy(now.states, wronskians[k].begin() + first_column);
      }
    };
    cross(inner, 0);
    std::ranges::reverse(order);
    cross(outer, K);
    return wronskians;
  }

  WaveEquation<K> equation_;
  Stepper stepper_;
  HorizonSeries<Real, K> horizon_;
  InfinitySeries<Real, K> infinity_;
};

}  // namespace gsfdb::generator::classic
