// The blend of inner and outer Green functions that keeps each on its own side of the source.
// The two differ by a field with no support between timelike separated points, so any smooth blend
// gives the same field at the particle.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

namespace gsfdb::generator {

/// The weights with which a source excites the outer and the inner solutions at a field point.
struct Blend {
  double outer = 0;
  double inner = 0;
};

/// W = erfc(u)/2 + u exp(-u^2)/sqrt(pi), u = slope ln(r_source / r_field). As W = 1/2 and
/// W' = W'' = 0 at the particle, the field there is the mean of its two one-sided limits.
inline Blend window_blend(double u) {
  // Here the lesser weight is 1e-35, and the solution that it multiplies e^(4 u) = 4e15.
  constexpr double edge = 9;
  if (std::abs(u) > edge) return u > 0 ? Blend{0, 1} : Blend{1, 0};
  const double bump = u * std::exp(-u * u) * std::numbers::inv_sqrtpi;
  // The lesser weight multiplies a huge solution, so it must not come from a subtraction.
  const double lesser = std::erfc(std::abs(u)) / 2 + std::abs(bump);
  return u > 0 ? Blend{lesser, 1 - lesser} : Blend{1 - lesser, lesser};
}

/// The blends for every field point (row) and source node (column).
class Window {
 public:
  template <class Make>
  Window(int points, int nodes, Make blend) : nodes_(nodes) {
    blends_.reserve(points * nodes);
    for (int i = 0; i < points; ++i) {
      for (int j = 0; j < nodes; ++j) blends_.push_back(blend(i, j));
    }
  }

  static Window uniform(int points, int nodes, Blend blend) {
    return {points, nodes, [&](int /*point*/, int /*node*/) { return blend; }};
  }

  const Blend* row(int point) const { return &blends_[point * nodes_]; }

 private:
  int nodes_;
  std::vector<Blend> blends_;
};

}  // namespace gsfdb::generator
