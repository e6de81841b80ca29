// A smooth fit to a function on the unit square, whose values may hold fine ripples.
#pragma once

#include <array>

#include "numerics/chebyshev.hpp"

namespace gsfdb {

/// The first terms of the Chebyshev series, from twice as many samples along each side.
template <int along_x, int along_y>
class ChebyshevSurface {
 public:
  template <class Function>
  explicit ChebyshevSurface(const Function& f) {
    for (const double x : chebyshev_nodes(2 * along_x)) {
      std::array<double, along_y> line{};
      for (const double y : chebyshev_nodes(2 * along_y)) {
        const double value = f(x, y);
        const auto basis = chebyshev_basis<along_y>(y);
        for (int j = 0; j < along_y; ++j)
          line[j] += value * basis[j] * (j == 0 ? 0.5 : 1) / along_y;
      }
      const auto basis = chebyshev_basis<along_x>(x);
      for (int i = 0; i < along_x; ++i) {
        const double weight = basis[i] * (i == 0 ? 0.5 : 1) / along_x;
        for (int j = 0; j < along_y; ++j) terms_[i][j] += weight * line[j];
      }
    }
  }

  double operator()(double x, double y) const {
    const auto basis = chebyshev_basis<along_y>(y);
    std::array<double, along_x> series;
    for (int i = 0; i < along_x; ++i) series[i] = chebyshev_sum(terms_[i], basis);
    return chebyshev_sum(series, chebyshev_basis<along_x>(x));
  }

 private:
  std::array<std::array<double, along_y>, along_x> terms_{};
};

}  // namespace gsfdb
