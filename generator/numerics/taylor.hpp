// Taylor steps through a radial system. Each series is its own dense output.
#pragma once

#include <stdexcept>
#include <vector>

#include "generator/numerics/lanes.hpp"
#include "generator/numerics/radial_system.hpp"

namespace gsfdb::generator {

/// `Count` solutions as series in x = (r - centre) / step, for |x| <= 1. A state is (y, dy/dx).
/// T is a real lane type, or a complex one for steps off the real axis.
template <class T, int K, int Count>
class TaylorSeries {
 public:
  using V = Lanes<T>;
  using States = Columns<T, 2 * K, Count>;
  /// One order of the series, by component and then by solution.
  using Term = std::array<std::array<T, Count>, K>;

  explicit TaylorSeries(const RadialSystem<K>& system) : system_(system), terms_(max_order + 1) {
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        const int first = system.first[i][j].degree();
        const int zeroth = std::max({system.potential[i][j].degree(), system.mixing[i][j].degree(),
                                     i == j ? system.power : -1});
        if (first < 0 && zeroth < 0) continue;
        entries_.push_back({i, j, first, zeroth});
        const int least_lag = first < 0 && i != j ? 2 : 1;
        for (int lag = least_lag; lag <= std::max(first + 1, zeroth + 2); ++lag) {
          couplings_[i].push_back({j, lag, T{}, T{}, T{}});
        }
      }
    }
  }

  /// Sums until the terms fall below `precision`; the states at x = 0 should be of order one.
  void expand(const V& omega, const T& centre, const T& step, const States& start,
              double precision) {
    set_recurrence(omega, centre, step);
    for (int i = 0; i < K; ++i) {
      for (int c = 0; c < Count; ++c) {
        terms_[0][i][c] = start[c][i];
        terms_[1][i][c] = start[c][K + i];
      }
    }
    for (order_ = 3; order_ <= max_order; order_ += 2) {
      V size = add_term(order_ - 1);
      size += add_term(order_);
      if (lane_max(size) * order_ * order_ < precision * precision) return;
    }
    throw std::runtime_error("a Taylor step of the radial equations did not converge");
  }

  int order() const { return order_; }
  const Term& term(int k) const { return terms_[k]; }

  States at(const Scalar<V>& x) const {
    States states;
    for (int i = 0; i < K; ++i) {
      std::array<T, Count> value = terms_[order_][i];
      std::array<T, Count> slope{};
      for (int k = order_ - 1; k >= 0; --k) {
        for (int c = 0; c < Count; ++c) {
          slope[c] = slope[c] * x + value[c];
          value[c] = value[c] * x + terms_[k][i][c];
        }
      }
      for (int c = 0; c < Count; ++c) {
        states[c][i] = value[c];
        states[c][K + i] = slope[c];
      }
    }
    return states;
  }

 private:
  static constexpr int max_order = 161;
  static constexpr int max_degree = 5;
  using Shifted = std::array<T, max_degree + 4>;

  struct Entry {
    int row, column, first_degree, zeroth_degree;
  };

  /// Term k gains (n (n - 1) second + n first + zeroth) / (k (k - 1)) times term n = k - lag.
  struct Coupling {
    int column, lag;
    T second, first, zeroth;
  };

  /// Re-expands a polynomial in r about the centre, and files power j under lag j + offset.
  template <class Coefficient>
  static Shifted shifted(Coefficient coefficient, int degree, int offset, const T& centre,
                         const Shifted& scales) {
    Shifted result{};
    T* const c = &result[offset];
    for (int j = 0; j <= degree; ++j) c[j] = number<T>(coefficient(j));
    for (int done = 0; done < degree; ++done) {
      for (int j = degree - 1; j >= done; --j) add_product(c[j], c[j + 1], centre);
    }
    for (int j = 0; j <= degree; ++j) c[j] = c[j] * scales[j + offset];
    return result;
  }

  void set_recurrence(const V& omega, const T& centre, const T& step) {
    const auto of = [](const Polynomial& polynomial) {
      return [&polynomial](int j) { return splat<V>(polynomial[j]); };
    };
    Shifted scales;
    scales[0] = constant<T>(1);
    for (std::size_t lag = 1; lag < scales.size(); ++lag) scales[lag] = scales[lag - 1] * step;
    Shifted second = shifted(of(system_.second), system_.power, 0, centre, scales);
    const T norm = constant<T>(-1) / second[0];
    for (T& scale : scales) scale = scale * norm;
    for (T& coefficient : second) coefficient = coefficient * norm;

    std::array<std::size_t, K> next{};
    for (const Entry& entry : entries_) {
      const int i = entry.row;
      const int j = entry.column;
      const auto undifferentiated = [&](int power) {
        const V inertia = i == j && power == system_.power ? omega : V{};
        return V((inertia + system_.mixing[i][j][power]) * omega + system_.potential[i][j][power]);
      };
      const Shifted first = shifted(of(system_.first[i][j]), entry.first_degree, 1, centre, scales);
      const Shifted zeroth = shifted(undifferentiated, entry.zeroth_degree, 2, centre, scales);
      for (; next[i] < couplings_[i].size() && couplings_[i][next[i]].column == j; ++next[i]) {
        Coupling& coupling = couplings_[i][next[i]];
        coupling.second = i == j ? second[coupling.lag] : T{};
        coupling.first = first[coupling.lag];
        coupling.zeroth = zeroth[coupling.lag];
      }
    }
  }

  /// Returns the new term's squared norm.
  V add_term(int k) {
    const Scalar<V> norm = Scalar<V>(1) / (k * (k - 1));
    V size{};
    for (int i = 0; i < K; ++i) {
      std::array<T, Count> sum{};
      for (const Coupling& coupling : couplings_[i]) {
        const int n = k - coupling.lag;
        if (n < 0) continue;
        const Scalar<V> power = n;
        const T factor = (coupling.second * (power - 1) + coupling.first) * power + coupling.zeroth;
        const std::array<T, Count>& earlier = terms_[n][coupling.column];
        for (int c = 0; c < Count; ++c) add_product(sum[c], earlier[c], factor);
      }
      for (int c = 0; c < Count; ++c) {
        terms_[k][i][c] = sum[c] * norm;
        size += squared_norm(terms_[k][i][c]);
      }
    }
    return size;
  }

  RadialSystem<K> system_;
  std::vector<Entry> entries_;
  std::array<std::vector<Coupling>, K> couplings_;
  std::vector<Term> terms_;
  int order_ = 0;
};

template <class T, int Size>
Columns<T, Size, Size> identity_states() {
  Columns<T, Size, Size> identity{};
  for (int i = 0; i < Size; ++i) identity[i][i] = constant<T>(1);
  return identity;
}

}  // namespace gsfdb::generator
