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
  using Row = std::array<T, Count>;

  explicit TaylorSeries(const RadialSystem<K>& system) : system_(system) {
    for (int i = 0; i < K; ++i) {
      // Each power of r that the whole row can shed saves a term in each of its recurrences.
      int& shed = shed_[i] = system.second.lowest_power();
      for (int j = 0; j < K; ++j) {
        shed =
            std::min({shed, system.first[i][j].lowest_power(), system.mixing[i][j].lowest_power(),
                      system.potential[i][j].lowest_power()});
      }
      for (int j = 0; j < K; ++j) {
        const int first = system.first[i][j].degree() - shed;
        const int zeroth = std::max({system.potential[i][j].degree(), system.mixing[i][j].degree(),
                                     i == j ? system.power : -1}) -
                           shed;
        if (first < 0 && zeroth < 0) continue;
        const int least_lag = first < 0 && i != j ? 2 : 1;
        const int most_lag = std::max(first + 1, zeroth + 2);
        entries_[i].push_back({j, first, zeroth, least_lag, most_lag});
        for (int lag = least_lag; lag <= most_lag; ++lag) {
          (i == j ? own_ : mixed_)[i].push_back({T{}, T{}, j - K * lag});
        }
      }
    }
  }

  /// Sums until the terms fall below `precision`; the states at x = 0 should be of order one.
  void expand(const V& omega, const T& centre, const T& step, const States& start,
              double precision) {
    set_recurrence(omega, centre, step);
    make_room(1);
    for (int i = 0; i < K; ++i) {
      for (int c = 0; c < Count; ++c) {
        rows_of(0)[i][c] = start[c][i];
        rows_of(1)[i][c] = start[c][K + i];
      }
    }
    for (order_ = 3; order_ <= max_order; order_ += 2) {
      make_room(order_);
      V size = add_term(order_ - 1);
      size += add_term(order_);
      excess_[order_ / 2] = lane_max(size) * order_ * order_ / (precision * precision);
      if (excess_[order_ / 2] < 1) return;
    }
    throw std::runtime_error("a Taylor step of the radial equations did not converge");
  }

  /// The highest power that matters at x. It is odd.
  int order(const Scalar<V>& x = 1) const {
    const auto square = static_cast<double>(x * x);
    int order = 3;
    for (double power = square * square; order < order_ && excess_[order / 2] * power >= 1;
         order += 2)
      power *= square * square;
    return order;
  }
  /// The coefficient of x^k in one component of each solution.
  const Row& term(int k, int component) const { return rows_[K * (max_lag + k) + component]; }

  States at(const Scalar<V>& x) const {
    const int highest = order(x);
    States states;
    for (int i = 0; i < K; ++i) {
      for (int first = 0; first < Count; first += width) {
        std::array<T, width> value{};
        std::array<T, width> slope{};
        for (int k = highest; k >= 0; --k) {
          for (int c = 0; c < width; ++c) {
            slope[c] = slope[c] * x + value[c];
            value[c] = value[c] * x + term(k, i)[first + c];
          }
        }
        for (int c = 0; c < width; ++c) {
          states[first + c][i] = value[c];
          states[first + c][K + i] = slope[c];
        }
      }
    }
    return states;
  }

  /// The states at x = -1 and 1, for the cost of one.
  void at_ends(States& left, States& right) const {
    constexpr int narrow = std::min(width, 2);
    for (int i = 0; i < K; ++i) {
      for (int first = 0; first < Count; first += narrow) {
        std::array<T, narrow> even{}, odd{}, even_slope{}, odd_slope{};
        for (int k = order_; k > 0; k -= 2) {
          for (int c = 0; c < narrow; ++c) {
            odd[c] += term(k, i)[first + c];
            even[c] += term(k - 1, i)[first + c];
            odd_slope[c] += term(k, i)[first + c] * Scalar<V>(k);
            even_slope[c] += term(k - 1, i)[first + c] * Scalar<V>(k - 1);
          }
        }
        for (int c = 0; c < narrow; ++c) {
          left[first + c][i] = even[c] - odd[c];
          right[first + c][i] = even[c] + odd[c];
          left[first + c][K + i] = odd_slope[c] - even_slope[c];
          right[first + c][K + i] = odd_slope[c] + even_slope[c];
        }
      }
    }
  }

 private:
  static constexpr int max_order = 161;
  static constexpr int max_degree = 5;
  static constexpr int max_lag = max_degree + 2;
  /// How many solutions' values and slopes fit in sixteen registers.
  static constexpr int width = std::min(Count, is_complex<T> ? 2 : 4);
  static_assert(Count % width == 0);
  /// By lag.
  using Shifted = std::array<T, max_lag + 1>;

  struct Entry {
    int column, first_degree, zeroth_degree, least_lag, most_lag;
  };

  /// Term k gains (n first + zeroth) / (k (k - 1)) times an earlier term n = k - lag, and, from its
  /// own component, n (n - 1) second_ in the same way.
  struct Coupling {
    T per_k, constant;  ///< n first + zeroth = k per_k + constant
    int offset;         ///< Of the earlier term's row.
  };

  /// Zeros stand before the first term, so that the recurrence needs no special start.
  Row* rows_of(int k) { return &rows_[K * (max_lag + k)]; }

  void make_room(int order) {
    const std::size_t needed = K * (max_lag + order + 1);
    if (rows_.size() < needed) rows_.resize(std::max<std::size_t>(needed, 40 * K));
  }

  /// Re-expands a polynomial in r about the centre, and files power j under lag j + offset.
  template <class Coefficient>
  static void shift(Shifted& result, Coefficient coefficient, int degree, int offset,
                    const T& centre, const Shifted& scales) {
    const auto of_degree = [&]<int Degree>() {
      std::array<T, Degree + 1> c;
      for (int j = 0; j <= Degree; ++j) c[j] = number<T>(coefficient(j));
      for (int done = 0; done < Degree; ++done) {
        for (int j = Degree - 1; j >= done; --j) add_product(c[j], c[j + 1], centre);
      }
      for (int lag = 0; lag <= max_lag; ++lag) {
        const int j = lag - offset;
        result[lag] = j >= 0 && j <= Degree ? T(c[j] * scales[lag]) : T{};
      }
    };
    // A degree that is known when compiling keeps all this in registers.
    if (degree <= 3) {
      of_degree.template operator()<3>();
    } else {
      of_degree.template operator()<max_degree>();
    }
  }

  void set_recurrence(const V& omega, const T& centre, const T& step) {
    Shifted powers;
    powers[0] = constant<T>(1);
    for (int lag = 1; lag <= max_lag; ++lag) powers[lag] = powers[lag - 1] * step;
    Shifted scales;
    Shifted first;
    Shifted zeroth;
    for (int i = 0; i < K; ++i) {
      const auto of = [&](const Polynomial& polynomial) {
        return [&polynomial, shed = shed_[i]](int j) { return splat<V>(polynomial[j + shed]); };
      };
      Shifted& second = second_[i];
      shift(second, of(system_.second), system_.power - shed_[i], 0, centre, powers);
      const T norm = constant<T>(-1) / second[0];
      for (int lag = 0; lag <= max_lag; ++lag) {
        scales[lag] = powers[lag] * norm;
        second[lag] = second[lag] * norm;
      }
      auto mixed = mixed_[i].begin();
      for (const Entry& entry : entries_[i]) {
        const int j = entry.column;
        const auto undifferentiated = [&](int reduced_power) {
          const int power = reduced_power + shed_[i];
          const V inertia = i == j && power == system_.power ? omega : V{};
          return V((inertia + system_.mixing[i][j][power]) * omega +
                   system_.potential[i][j][power]);
        };
        shift(first, of(system_.first[i][j]), entry.first_degree, 1, centre, scales);
        shift(zeroth, undifferentiated, entry.zeroth_degree, 2, centre, scales);
        for (int lag = entry.least_lag; lag <= entry.most_lag; ++lag) {
          Coupling& coupling = i == j ? own_[i][lag - 1] : *mixed++;
          coupling.per_k = first[lag];
          coupling.constant = zeroth[lag] - first[lag] * Scalar<V>(lag);
        }
      }
    }
  }

  /// Returns the new term's squared norm.
  V add_term(int k) {
    const Scalar<V> power = k;
    const Scalar<V> norm = Scalar<V>(1) / (k * (k - 1));
    std::array<Scalar<V>, max_lag + 1> curvature;
    for (int lag = 1; lag <= max_lag; ++lag) curvature[lag] = (k - lag) * (k - lag - 1);
    Row* const rows = rows_of(k);
    V size{};
    for (int i = 0; i < K; ++i) {
      Row sum{};
      const auto add = [&](const Coupling& coupling, T factor) {
        add_product(factor, coupling.per_k, power);
        const Row& earlier = rows[coupling.offset];
        for (int c = 0; c < Count; ++c) add_product(sum[c], earlier[c], factor);
      };
      for (const Coupling& coupling : mixed_[i]) add(coupling, coupling.constant);
      for (int lag = static_cast<int>(own_[i].size()); lag > 0; --lag) {
        add(own_[i][lag - 1], own_[i][lag - 1].constant + second_[i][lag] * curvature[lag]);
      }
      V row_size{};
      for (int c = 0; c < Count; ++c) {
        rows[i][c] = sum[c] * norm;
        row_size += squared_norm(rows[i][c]);
      }
      size += row_size;
    }
    return size;
  }

  RadialSystem<K> system_;
  std::array<int, K> shed_{};
  std::array<std::vector<Entry>, K> entries_;
  std::array<std::vector<Coupling>, K> own_, mixed_;  // From the same component, and from others.
  std::array<Shifted, K> second_{};
  std::vector<Row> rows_;
  int order_ = 0;
  /// The squared size of each pair of terms, over what may be dropped.
  std::array<double, max_order / 2 + 1> excess_{};
};

template <class T, int Size>
Columns<T, Size, Size> identity_states() {
  Columns<T, Size, Size> identity{};
  for (int i = 0; i < Size; ++i) identity[i][i] = constant<T>(1);
  return identity;
}

}  // namespace gsfdb::generator
