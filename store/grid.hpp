// Where a database's orbits lie: Chebyshev nodes in two coordinates that fill the domain.
#pragma once

#include <cmath>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "numerics/chebyshev.hpp"

namespace gsfdb::store {

/// Maps 0 <= e <= e_max, gap_min <= gap <= p_max - 6 to the unit square:
///   x = ln(gap / gap_min) / ln((p_max - 6) / gap_min),
///   y = s(e) / s(e_max),  s(e) = ln((1 + 4e/gap) / (1 - e)).
/// The force has branch points at gap = 0, e = -gap/4 and e = 1; these send all three to infinity.
struct Chart {
  double gap_min = 0;
  double p_max = 0;
  double e_max = 0;

  double x(double gap) const { return std::log(gap / gap_min) / std::log((p_max - 6) / gap_min); }
  double y(double gap, double e) const { return stretched(gap, e) / stretched(gap, e_max); }

  Orbit orbit(double x, double y) const {
    const double gap = gap_at(x);
    return orbit_at(gap, y * stretched(gap, e_max));
  }

  double gap_at(double x) const { return gap_min * std::pow((p_max - 6) / gap_min, x); }

  /// The orbit with this gap and s(e).
  static Orbit orbit_at(double gap, double stretched_e) {
    const double growth = std::expm1(stretched_e);
    const double e = growth / (1 + growth + 4 / gap);
    return {.p = 6 + 2 * e + gap, .e = e};
  }

  static double stretched(double gap, double e) { return std::log1p(e * (1 + 4 / gap) / (1 - e)); }
};

/// Node (i, j) lies at x = chebyshev_node(i, along_p), y = chebyshev_node(j, along_e), and has
/// the index i * along_e + j.
struct GridShape {
  int along_p = 0;
  int along_e = 0;

  int size() const { return along_p * along_e; }
};

/// The force has a kink wherever omega_phi / omega_r is an integer, nearly all of it in the cheap
/// multipole l = m = 1. That gets a grid of its own, denser by an odd `factor` along each side, so
/// that every force node is the middle one of a block of dipole nodes. With 1x1 there is no such
/// grid.
inline GridShape dipole_shape(GridShape force_shape, GridShape factor) {
  return {factor.size() == 1 ? 0 : factor.along_p * force_shape.along_p,
          factor.along_e * force_shape.along_e};
}

inline Orbit node_orbit(const Chart& chart, GridShape shape, int index) {
  return chart.orbit(chebyshev_node(index / shape.along_e, shape.along_p),
                     chebyshev_node(index % shape.along_e, shape.along_e));
}

/// `node_orbit` for nodes that come in order, with the work that a line of them shares done once.
class NodeOrbits {
 public:
  NodeOrbits(const Chart& chart, GridShape shape)
      : chart_(chart), shape_(shape), ys_(chebyshev_nodes(shape.along_e)) {}

  Orbit operator()(int index) {
    if (const int line = index / shape_.along_e; line != line_) {
      line_ = line;
      gap_ = chart_.gap_at(chebyshev_node(line, shape_.along_p));
      top_ = Chart::stretched(gap_, chart_.e_max);
    }
    return Chart::orbit_at(gap_, ys_[index % shape_.along_e] * top_);
  }

 private:
  Chart chart_;
  GridShape shape_;
  std::vector<double> ys_;
  int line_ = -1;
  double gap_ = 0, top_ = 0;
};

inline std::vector<Orbit> node_orbits(const Chart& chart, GridShape shape) {
  NodeOrbits orbit_of(chart, shape);
  std::vector<Orbit> orbits(shape.size());
  for (int index = 0; index < shape.size(); ++index) orbits[index] = orbit_of(index);
  return orbits;
}

}  // namespace gsfdb::store
