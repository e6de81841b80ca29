// The boundary conditions depend on l and omega, but not on m. So all the modes of one l and parity
// share them, through Chebyshev series in omega. Each series is made on first use, and checked:
// where none is good enough, a mode is integrated by itself.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>

#include "generator/numerics/parallel.hpp"
#include "generator/windowed/boundaries.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {

/// A slope matrix over one range of frequencies.
template <int K>
class SlopeSeries {
 public:
  /// A multiple of every pack size.
  static constexpr int terms = 16;

  /// `solve` gives the slope matrices for a pack of frequencies.
  template <class Solve>
  SlopeSeries(double low, double high, Solve solve)
      : middle_((low + high) / 2), half_((high - low) / 2) {
    for (int first = 0; first < terms; first += pack_size) {
      const Pack x = from_lanes<Pack>(
          [&](int k) { return std::cos(std::numbers::pi * (first + k + 0.5) / terms); });
      const SlopeMatrix<Pack, K> slopes = solve(middle_ + half_ * x);
      Pack before = x;
      Pack polynomial = splat<Pack>(1);
      for (int n = 0; n < terms; ++n) {
        const Pack weight = polynomial * ((n == 0 ? 1.0 : 2.0) / terms);
        for (int i = 0; i < K * K; ++i) {
          const Complex<Pack> term = slopes[i / K][i % K] * weight;
          coefficients_[n][i] += {lane_sum(term.re), lane_sum(term.im)};
        }
        before = std::exchange(polynomial, 2 * x * polynomial - before);
      }
    }
    double size = 0;
    for (int i = 0; i < K * K; ++i) {
      size = worst_of(size, std::sqrt(squared_norm(coefficients_[0][i])));
      const Complex<double>& last = coefficients_[terms - 1][i];
      const Complex<double>& before = coefficients_[terms - 2][i];
      error_.re = worst_of(error_.re, std::abs(last.re), decay * std::abs(before.re));
      error_.im = worst_of(error_.im, std::abs(last.im), decay * std::abs(before.im));
      radiative_ = worst_of(radiative_, std::abs(coefficients_[0][i].im));
    }
    error_ = error_ * (1 / size);
    radiative_ /= size;
  }

  bool meets(const ModePrecision& precision) const {
    // A direct integration has this much round-off too.
    constexpr double noise = 4 * std::numeric_limits<double>::epsilon();
    return error_.re <= std::max(precision.series, noise) &&
           error_.im <= std::max(precision.radiation, noise * radiative_);
  }

  /// Sets one lane. Reversing time conjugates the solutions and negates their component 1.
  void evaluate(double omega, int k, SlopeMatrix<Pack, K>& slope) const {
    const double x = (std::abs(omega) - middle_) / half_;
    std::array<double, terms> polynomials{1, x};
    for (int n = 2; n < terms; ++n)
      polynomials[n] = 2 * x * polynomials[n - 1] - polynomials[n - 2];
    Entries sum{};
    for (int n = terms - 1; n >= 0; --n) {
      for (int i = 0; i < K * K; ++i) add_product(sum[i], coefficients_[n][i], polynomials[n]);
    }
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        Complex<double> entry = sum[i * K + j];
        if (omega < 0) entry = (i == 1) != (j == 1) ? -conjugate(entry) : conjugate(entry);
        slope[i][j].re[k] = entry.re;
        slope[i][j].im[k] = entry.im;
      }
    }
  }

 private:
  using Entries = std::array<Complex<double>, K * K>;
  /// The usual ratio of one coefficient to the one before, which guards against a chance zero.
  static constexpr double decay = 0.2;

  double middle_, half_;
  std::array<Entries, terms> coefficients_{};
  Complex<double> error_{};  // Of each part, relative to the matrix.
  double radiative_ = 0;     // The imaginary part's size, likewise.
};

/// Safe to use from several threads, each with its own BoundarySolver.
template <int K>
class BoundaryTables {
 public:
  using Solver = BoundarySolver<Pack, K>;

  /// `spacing` is the mean distance between the modes' |omega|, and `finest` the most that any of
  /// them will ask for.
  BoundaryTables(int l, const Geodesic<double>& geodesic, double spacing,
                 const ModePrecision& finest)
      : l_(l),
        separation_(lorenz_equation<K>(l).separation),
        periapsis_(geodesic.periapsis()),
        apoapsis_(geodesic.apoapsis()),
        narrowest_(least_modes * spacing),
        finest_(finest) {}

  Boundaries<Pack, K> operator()(Solver& solver, const Pack& omega,
                                 const ModePrecision& precision) {
    if (separation_ == 0) return solver(omega, periapsis_, apoapsis_, precision);
    const InnerRadius inner(periapsis_, separation_, lane_max(omega));
    const auto downgoing = [&](const Pack& frequencies, const ModePrecision& wanted) {
      return solver.downgoing(frequencies, inner.radius(), wanted);
    };
    const auto outgoing = [&](const Pack& frequencies, const ModePrecision& wanted) {
      return solver.outgoing(frequencies, apoapsis_, wanted);
    };
    const double turning = inner.turning_frequency();
    return {inner.radius(),
            lane_max(omega) < turning
                ? slope({inner.rung(), turning, pole_distance(inner.radius())}, omega, precision,
                        downgoing)
                : downgoing(omega, precision),
            slope({-1, l_ / apoapsis_, pole_distance(apoapsis_)}, omega, precision, outgoing)};
  }

 private:
  /// A range with fewer modes than this would not repay its series.
  static constexpr int least_modes = SlopeSeries<K>::terms;
  /// The width of a range, over its distance from the poles. From 0.35 to 1 the cost is level:
  /// narrower ranges are more, and wider ones are more often halved.
  static constexpr double relative_width = 0.7;

  /// One slope matrix as a function of omega. Its nearest poles lie beside the frequency for which
  /// its radius is the turning point, so the ranges are narrowest there.
  struct Table {
    int id;
    double turning_frequency, pole_distance;

    double frequency(double position) const {
      return std::max(0.0,
                      turning_frequency + pole_distance * std::sinh(relative_width * position));
    }
    double position(double omega) const {
      return std::asinh((omega - turning_frequency) / pole_distance) / relative_width;
    }
  };

  /// From the first zero of the Airy function.
  double pole_distance(double radius) const { return 1.6 * std::cbrt(l_) / radius; }

  template <class Solve>
  SlopeMatrix<Pack, K> slope(const Table& table, const Pack& omega, const ModePrecision& precision,
                             const Solve& solve) {
    SlopeMatrix<Pack, K> result{};
    for (int k = 0; k < pack_size; ++k) {
      const SlopeSeries<K>* const series = find(table, std::abs(omega[k]), precision, solve);
      if (series == nullptr) return solve(omega, precision);
      series->evaluate(omega[k], k, result);
    }
    return result;
  }

  /// Halves the range about this frequency until its series is good enough, or it is too narrow.
  template <class Solve>
  const SlopeSeries<K>* find(const Table& table, double omega, const ModePrecision& precision,
                             const Solve& solve) {
    const double position = table.position(omega);
    for (int parts = 1;; parts *= 2) {
      const double index = std::floor(position * parts);
      const double low = table.frequency(index / parts);
      const double high = table.frequency((index + 1) / parts);
      if (!(high - low > narrowest_)) return nullptr;
      const SlopeSeries<K>& series = series_.get({table.id, parts, static_cast<int>(index)}, [&] {
        return SlopeSeries<K>(low, high, [&](const Pack& nodes) { return solve(nodes, finest_); });
      });
      if (series.meets(precision)) return &series;
    }
  }

  int l_;
  double separation_, periapsis_, apoapsis_, narrowest_;
  ModePrecision finest_;
  SharedCache<SlopeSeries<K>, std::array<int, 3>> series_;
};

}  // namespace gsfdb::generator
