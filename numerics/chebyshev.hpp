// Chebyshev polynomials on [0, 1], and interpolation through their roots.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

namespace gsfdb {

/// The angle theta of a node, which lies at sin^2(theta / 2).
inline double chebyshev_angle(int index, int count) {
  return std::numbers::pi * (index + 0.5) / count;
}

/// Root `index` of the Chebyshev polynomial of degree `count`, in rising order.
inline double chebyshev_node(int index, int count) {
  const double sine = std::sin(chebyshev_angle(index, count) / 2);
  return sine * sine;
}

std::vector<double> chebyshev_nodes(int count);

/// The inverse of `chebyshev_node`, for 0 < x < 1.
inline int nearest_chebyshev_node(double x, int count) {
  const double place = 2 * count * std::asin(std::sqrt(x)) / std::numbers::pi;
  return std::min(static_cast<int>(place), count - 1);
}

/// The matrix from values at the nodes to their polynomial at `points`, by the barycentric formula.
std::vector<double> interpolation_matrix(const std::vector<double>& points, int nodes);

/// T_k(2u - 1) for k below `size`. V is a number, or a vector of them.
template <int size, class V>
std::array<V, size> chebyshev_basis(const V& u) {
  std::array<V, size> basis;
  basis[0] = 1 - V{};
  basis[1] = 2 * u - 1;
  const V twice = 2 * basis[1];
  for (int k = 2; k < size; ++k) basis[k] = twice * basis[k - 1] - basis[k - 2];
  return basis;
}

/// The small terms come first, so that their round-off does not add up.
template <std::size_t size, class V>
V chebyshev_sum(const std::array<double, size>& series, const std::array<V, size>& basis) {
  V sum{};
  for (std::size_t k = size; k-- > 0;) sum += series[k] * basis[k];
  return sum;
}

}  // namespace gsfdb
