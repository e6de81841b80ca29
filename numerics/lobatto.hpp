// Polynomials on [0, 1], through their values at Chebyshev-Lobatto points.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "numerics/chebyshev.hpp"

namespace gsfdb::detail {

template <int size>
class Lobatto {
 public:
  using Values = std::array<double, size>;

  static const Lobatto& rule() { return shared_; }

  /// From 0 to 1, both included.
  double node(int j) const { return nodes_[j]; }

  /// The coefficients of T_k(2u - 1).
  Values series(const Values& values) const { return product(to_series_, values); }
  /// At each node, the polynomial's mean from 0 to there.
  Values running_means(const Values& values) const { return product(to_means_, values); }
  /// The share of node j's value in that mean at node i.
  double share_in_mean(int j, int i) const { return to_means_[j][i]; }

  /// The share of each node's value in the polynomial at u. Near 0, those of all nodes but the
  /// first keep their relative accuracy.
  Values weights(double u) const {
    Values result;
    double before = 1;
    double after = 1;
    for (int j = 0; j < size; before *= u - nodes_[j++]) result[j] = before * norms_[j];
    for (int j = size - 1; j >= 0; after *= u - nodes_[j--]) result[j] *= after;
    return result;
  }

 private:
  using Columns = std::array<Values, size>;

  Lobatto() {
    using std::numbers::pi;
    constexpr int last = size - 1;
    for (int j = 0; j < size; ++j) nodes_[j] = std::pow(std::sin(pi * j / (2 * last)), 2);
    for (int j = 0; j < size; ++j) {
      norms_[j] = 1;
      for (int k = 0; k < size; ++k) {
        if (k != j) norms_[j] /= nodes_[j] - nodes_[k];
        to_series_[j][k] = std::cos(pi * (k * (last - j) % (2 * last)) / last) * 2 / last *
                           (j % last == 0 ? 0.5 : 1) * (k % last == 0 ? 0.5 : 1);
      }
    }
    // Clenshaw and Curtis's rule on [0, node i]. The mean of T_k is 1 / (1 - k^2) for even k.
    for (int m = 0; m < size; ++m) {
      double share = 0;
      for (int k = 0; k < size; k += 2) share += to_series_[m][k] / (1 - k * k);
      for (int i = 0; i < size; ++i) {
        const Values at = weights(nodes_[i] * nodes_[m]);
        for (int j = 0; j < size; ++j) to_means_[j][i] += share * at[j];
      }
    }
  }

  static Values product(const Columns& matrix, const Values& values) {
    Values result{};
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) result[i] += matrix[j][i] * values[j];
    }
    return result;
  }

  /// Made when the program loads. A function's static could stay locked in a forked child.
  static const Lobatto shared_;

  Values nodes_{}, norms_{};
  Columns to_series_{}, to_means_{};
};

template <int size>
const Lobatto<size> Lobatto<size>::shared_;

}  // namespace gsfdb::detail
