// Downgoing solutions e^(-i omega r*) sum_k a_k f^k, by the method of Frobenius.
// Osburn et al. (2014), arXiv:1409.4419, App. A 1 and A 2; the recurrences there are derived here
// from the wave equation.
#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "generator/numerics/radial_system.hpp"
#include "generator/numerics/thin_qr.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {

/// Eqs. (A1) to (A3), or (A6) to (A8).
template <class V, int K>
class HorizonSeries {
 public:
  using T = Complex<V>;
  /// The coefficient a_k of each of the K solutions.
  using Term = Columns<T, K, K>;

  explicit HorizonSeries(const WaveEquation<K>& equation) {
    const Polynomial f = Polynomial::variable();
    const Polynomial y = 0.5 * (1 - f);
    const Polynomial df_drstar = 2 * f * y * y;
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        const Polynomial own = i == j ? df_drstar : 0;
        const Polynomial friction = equation.friction[i][j](y);
        const Polynomial second = own * df_drstar;
        const Polynomial first = own * df_drstar.derivative() + friction * df_drstar;
        const Polynomial potential = equation.potential[i][j](y);
        const Polynomial mixing = equation.mixing[i][j](y);
        const int longest = std::max({second.degree() - 2, first.degree() - 1, potential.degree(),
                                      mixing.degree(), friction.degree()});
        for (int lag = 0; lag <= longest; ++lag) {
          couplings_.push_back({i, j, lag, second[lag + 2], first[lag + 1], potential[lag],
                                mixing[lag], 2 * own[lag + 1], friction[lag]});
        }
      }
    }
  }

  /// The states (E, dE/dr) at `r`, less the factor e^(-i omega r*). `seeds` holds the first terms,
  /// up to the last one at which the recurrence is singular.
  Columns<T, 2 * K, K> states(const V& omega, const Scalar<V>& r, std::span<const Term> seeds,
                              double precision) {
    const Scalar<V> f = 1 - 2 / r;
    terms_.assign(seeds.begin(), seeds.end());
    Columns<T, 2 * K, K> sum{};
    Scalar<V> power = 1;
    for (int k = 0, small_terms = 0; small_terms < 2; ++k, power *= f) {
      if (k > max_order) throw std::runtime_error("the horizon series did not converge");
      if (k == static_cast<int>(terms_.size())) terms_.push_back(next_term(omega));
      double largest = 0;
      for (int c = 0; c < K; ++c) {
        V term_size{};
        V sum_size{};
        for (int i = 0; i < K; ++i) {
          const T term = terms_[k][c][i] * power;
          sum[c][i] += term;
          sum[c][K + i] += term * Scalar<V>(k);
          term_size += squared_norm(term);
          sum_size += squared_norm(sum[c][i]);
        }
        if (k >= static_cast<int>(seeds.size())) {
          largest = worst_of(largest, lane_max(V(term_size / sum_size)));
        }
      }
      const bool small = k >= static_cast<int>(seeds.size()) && largest < precision * precision;
      small_terms = small ? small_terms + 1 : 0;
    }
    const T phase_slope{V{}, -omega / f};
    for (auto& state : sum) {
      for (int i = 0; i < K; ++i) {
        state[K + i] = state[K + i] * Scalar<V>(2 / (r * r * f)) + state[i] * phase_slope;
      }
    }
    return sum;
  }

 private:
  static constexpr int max_order = 400;

  /// The equation at order k holds a_n, n = k - lag, with the factor
  /// n (n - 1) second + n first + potential + omega (mixing - i (n drift + friction)).
  struct Coupling {
    int row, column, lag;
    double second, first, potential, mixing, drift, friction;
  };

  Term next_term(const V& omega) const {
    const int k = static_cast<int>(terms_.size());
    Columns<T, K, K> leading{};
    Term rest{};
    for (const Coupling& c : couplings_) {
      const int n = k - c.lag;
      if (n < 0) continue;
      const T factor{omega * c.mixing + (n * ((n - 1) * c.second + c.first) + c.potential),
                     omega * -(n * c.drift + c.friction)};
      if (c.lag == 0) {
        leading[c.column][c.row] = -factor;
      } else {
        for (int s = 0; s < K; ++s) add_product(rest[s][c.row], terms_[n][s][c.column], factor);
      }
    }
    const ThinQr<T, K, K> qr(leading);
    for (auto& solution : rest) solution = qr.solve(solution);
    return rest;
  }

  std::vector<Coupling> couplings_;
  std::vector<Term> terms_;
};

}  // namespace gsfdb::generator
