// Outgoing solutions e^(i omega r*) sum_k b_k / r^k, an asymptotic series.
// Osburn et al. (2014), arXiv:1409.4419, App. A 3 and A 4; the recurrences there are derived here
// from the wave equation. M = 1.
#pragma once

#include <vector>

#include "generator/lorenz/equations.hpp"
#include "generator/numerics/thin_qr.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator::classic {

/// K solutions, each as its fields and their r derivatives.
template <class Real, int K>
using Basis = Columns<Complex<Real>, 2 * K, K>;

/// The terms up to the last one at which the recurrence is singular, from the free coefficients:
/// (b_0^tt, b_0^tr, b_1^tr, b_2^K) for even parity, and (b_0^t, b_1^r) for odd. Eqs. (A14) and
/// (A19).
template <int K, class Real>
auto infinity_seeds(int l, const Real& omega, const Vector<Complex<Real>, K>& free) {
  using T = Complex<Real>;
  const double n = l * (l + 1);
  const Real u = 1 / omega;
  // a + b / (i omega) + c / omega^2
  const auto factor = [&](double a, double b, double c = 0) { return T{a + c * u * u, -b * u}; };
  std::array<Vector<T, K>, K / 2 + 1> b;
  if constexpr (K == odd_fields) {
    b[0] = {free[0], -free[0]};
    b[1] = {free[0] * factor(0, -n / 2), free[1]};
  } else {
    const auto& [tt, tr, tr1, k2] = free;
    const double quartic = n * (n - 2);
    b[0] = {tt, tr, -tt - tr * 2.0, T{}};
    b[1] = {tt * factor(-2, -n / 2) - tr * 2.0, tr1,
            tt * factor(2, n / 2 + 2) + tr * factor(2, 2) - tr1 * 2.0,
            tt * factor(0, -1) + tr * factor(0, n / 2 - 1) + tr1};
    b[2] = {tt * factor(0, n + 0.5, -quartic / 8) + tr * factor(0, n / 2 + 1) - tr1,
            tt * factor(0, -1) + tr * factor(0, -(n + 3) / 2, quartic / 8) - tr1 * factor(1, n / 2),
            tt * factor(0, -n - 2.5, quartic / 8) + tr * factor(0, n / 2 - 2, quartic / 4) +
                tr1 * 3.0 - k2 * 2.0,
            k2};
  }
  for (auto& term : b) term[1] = {term[1].im, -term[1].re};
  return b;
}

/// Eqs. (A11) and (A16).
template <class Real, int K>
class InfinitySeries {
 public:
  using T = Complex<Real>;
  /// One order of the series, or the free coefficients, for each of the K solutions.
  using Term = Columns<T, K, K>;

  explicit InfinitySeries(const WaveEquation<K>& equation) : l_(equation.l) {
    const Polynomial y = Polynomial::variable();
    const Polynomial f = 1 - 2 * y;
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        // d(y^n)/dr* = n drift y^n
        const Polynomial drift = -f * y;
        const Polynomial own = i == j ? drift : 0;
        const Polynomial& friction = equation.friction[i][j];
        const Polynomial second = own * drift;
        const Polynomial first = drift * (y * own.derivative() + friction);
        const Polynomial& potential = equation.potential[i][j];
        const Polynomial& mixing = equation.mixing[i][j];
        const int degree = std::max({second.degree(), first.degree(), potential.degree(),
                                     mixing.degree(), friction.degree()});
        for (int power = 1; power <= degree; ++power) {
          couplings_.push_back({i, j, power - 1, second[power], first[power], potential[power],
                                mixing[power], 2 * own[power], friction[power]});
        }
      }
    }
  }

  /// Finds the terms that `precision` needs from `radius` outwards. False if they start to diverge
  /// before that.
  bool expand(const Real& omega, const Real& radius, const Term& free, double precision) {
    omega_ = omega;
    radius_ = radius;
    terms_.assign(K / 2 + 1, {});
    for (int c = 0; c < K; ++c) {
      const auto seeds = infinity_seeds<K>(l_, omega, free[c]);
      Real scale = 1;
      for (std::size_t k = 0; k < seeds.size(); ++k, scale /= radius) {
        for (int i = 0; i < K; ++i) terms_[k][c][i] = seeds[k][i] * scale;
      }
    }
    std::array<double, K> largest{};
    const auto relative_size = [&](const Term& term) {
      double size = 0;
      for (int c = 0; c < K; ++c) {
        double squared = 0;
        for (const T& entry : term[c]) squared += static_cast<double>(squared_norm(entry));
        largest[c] = worst_of(largest[c], squared);
        if (squared != 0) size = worst_of(size, std::sqrt(squared / largest[c]));
      }
      return size;
    };
    for (const Term& term : terms_) relative_size(term);
    // The smallest term comes near k = 2 omega r.
    const double last = 10 + l_ + 2 * std::abs(static_cast<double>(omega * radius));
    for (int small_terms = 0; small_terms < 2;) {
      if (static_cast<double>(terms_.size()) > last) return false;
      terms_.push_back(next_term());
      small_terms = relative_size(terms_.back()) < precision ? small_terms + 1 : 0;
    }
    return true;
  }

  /// The states at `r`, with the phase of the wave counted from the radius of `expand`.
  Basis<Real, K> states(const Real& r) const {
    using std::cos, std::log, std::sin;
    const Real ratio = radius_ / r;
    const Real angle = omega_ * (r - radius_ + 2 * log((r - 2) / (radius_ - 2)));
    const T wave{cos(angle), sin(angle)};
    const T wave_slope{Real(0), omega_ * r / (r - 2)};
    Basis<Real, K> states;
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < K; ++i) {
        T value{};
        T moment{};
        for (int k = static_cast<int>(terms_.size()) - 1; k >= 0; --k) {
          value = value * ratio + terms_[k][c][i];
          moment = moment * ratio + terms_[k][c][i] * Real(k);
        }
        states[c][i] = value * wave;
        states[c][K + i] = (value * wave_slope - moment * Real(1 / r)) * wave;
      }
    }
    return states;
  }

 private:
  /// The equation for b_k holds b_n, n = k - lag, with the factor
  /// n^2 second + n first + potential + omega (mixing + i (n drift + friction)).
  struct Coupling {
    int row, column, lag;
    double second, first, potential, mixing, drift, friction;
  };

  /// Eqs. (A12) and (A13), or (A17) and (A18).
  Term next_term() const {
    const int k = static_cast<int>(terms_.size());
    std::array<Real, Polynomial::capacity> scales{1};
    for (std::size_t lag = 1; lag < scales.size(); ++lag) scales[lag] = scales[lag - 1] / radius_;
    Term leading{};
    Term rest{};
    for (const Coupling& c : couplings_) {
      const int n = k - c.lag;
      if (n < 0) continue;
      const T factor = T{omega_ * c.mixing + (n * (n * c.second + c.first) + c.potential),
                         omega_ * (n * c.drift + c.friction)} *
                       scales[c.lag];
      if (c.lag == 0) {
        leading[c.column][c.row] = -factor;
        continue;
      }
      for (int s = 0; s < K; ++s) add_product(rest[s][c.row], terms_[n][s][c.column], factor);
    }
    const ThinQr<T, K, K> qr(leading);
    for (auto& solution : rest) solution = qr.solve(solution);
    return rest;
  }

  int l_;
  std::vector<Coupling> couplings_;
  Real omega_ = 0;
  Real radius_ = 0;
  std::vector<Term> terms_;  // b_k / radius^k, as b_k itself would overflow.
};

}  // namespace gsfdb::generator::classic
