#include "interp/splines/resampler.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "interp/splines/spline_loops.hpp"
#include "numerics/chebyshev.hpp"
#include "numerics/cos_sin.hpp"

namespace gsfdb::detail {
namespace {

/// Greville's points, where interpolation is well conditioned up to the ends: one for each cell,
/// and a few more in the outer cells.
template <int degree>
std::vector<double> collocation_points(SplineAxis<degree> axis) {
  std::vector<double> points(axis.knots());
  for (int knot = 0; knot < axis.knots(); ++knot) {
    int sum = 0;
    for (int edge = knot - degree + 1; edge <= knot; ++edge) sum += std::clamp(edge, 0, axis.cells);
    points[knot] = static_cast<double>(sum) / (degree * axis.cells);
  }
  return points;
}

/// The matrix from values at the nodes to the coefficients of the spline that matches their
/// polynomial at the collocation points.
template <int degree>
std::vector<double> collocate(SplineAxis<degree> axis, int nodes) {
  const int size = axis.knots();
  const std::vector<double> points = collocation_points(axis);
  std::vector<double> right = interpolation_matrix(points, nodes);
  std::vector<double> left(size * size);
  for (int row = 0; row < size; ++row) {
    const int cell = axis.cell(points[row]);
    const auto weights = PortableLoops::weights<degree>(points[row] * axis.cells - cell);
    std::copy_n(weights.begin(), degree + 1, &left[row * size + cell]);
  }
  // The matrix is banded and totally positive, so elimination needs no pivoting.
  const auto eliminate = [&](int pivot, int row) {
    const double factor = left[row * size + pivot] / left[pivot * size + pivot];
    for (int k = pivot; k < std::min(size, pivot + degree + 1); ++k) {
      left[row * size + k] -= factor * left[pivot * size + k];
    }
    for (int k = 0; k < nodes; ++k) right[row * nodes + k] -= factor * right[pivot * nodes + k];
  };
  for (int pivot = 0; pivot < size; ++pivot) {
    for (int row = pivot + 1; row < std::min(size, pivot + degree + 1); ++row) {
      eliminate(pivot, row);
    }
  }
  for (int pivot = size - 1; pivot >= 0; --pivot) {
    for (int row = std::max(0, pivot - degree - 1); row < pivot; ++row) eliminate(pivot, row);
    for (int k = 0; k < nodes; ++k) right[pivot * nodes + k] /= left[pivot * size + pivot];
  }
  return right;
}

/// The first and last of the nodes that enclose u, with `margin` more on each side.
std::pair<int, int> enclosing_nodes(double u, int nodes, int margin) {
  const double angle = 2 * std::asin(std::sqrt(std::clamp(u, 0.0, 1.0)));
  const int below = static_cast<int>(std::floor(angle * nodes / std::numbers::pi - 0.5));
  return {std::max(0, below - margin), std::min(nodes - 1, below + 1 + margin)};
}

}  // namespace

// Under geometric convergence the highest degree exceeds all that are missing, but beside a kink it
// takes the top sixth. Part of the next degree is taken too, since one alone may vanish by chance.
template <int degree>
Resampler<degree>::HighPass::HighPass(int node_count, Roughness roughness)
    : nodes(node_count),
      degrees(1 + (roughness == Roughness::kinked ? std::max(1, nodes / 6) : 1)),
      to_degrees(degrees * nodes),
      to_nodes(nodes * degrees) {
  for (int k = 0; k < degrees; ++k) {
    const int n = nodes - degrees + k;
    const double share = k == 0 && nodes > 4 ? 0.25 : 1;
    const double weight = share * (n == 0 ? 1 : 2) / nodes;
    for (int j = 0; j < nodes; ++j) {
      const double mode = cos_sin(n * chebyshev_angle(j, nodes)).cos;
      to_degrees[k * nodes + j] = weight * mode;
      to_nodes[j * degrees + k] = mode;
    }
  }
}

template <int degree>
void Resampler<degree>::HighPass::apply(Transform transform, NodeValues& line) const {
  NodeValues amplitudes(degrees);
  transform(to_degrees.data(), degrees, nodes, line.data(), amplitudes.data());
  transform(to_nodes.data(), nodes, degrees, amplitudes.data(), line.data());
}

template <int degree>
Resampler<degree>::Axis::Axis(int node_count, SplineAxis<degree> spline_axis)
    : nodes(node_count),
      spline(spline_axis),
      to_knots(collocate(spline, nodes)),
      high_pass{HighPass(nodes, Roughness::smooth), HighPass(nodes, Roughness::kinked)} {}

template <int degree>
Resampler<degree>::Resampler(int nodes_along_x, int nodes_along_y, SplineAxis<degree> x,
                             SplineAxis<degree> y, Transform transform)
    : x_(nodes_along_x, x), y_(nodes_along_y, y), transform_(transform) {
  for (int i = 0; 2 * i < x_.spline.knots(); ++i) {
    const double* const row = &x_.to_knots[i * x_.nodes];
    for (int k = 0, mirror = x_.nodes - 1; k <= mirror; ++k, --mirror) {
      even_to_knots_.push_back((row[k] + row[mirror]) / (k == mirror ? 4 : 2));
      odd_to_knots_.push_back((row[k] - row[mirror]) / 2);
    }
  }
}

template <int degree>
void Resampler<degree>::to_rows(const NodeValues& values, int count, NodeValues& rows) const {
  const int knots = x_.spline.knots();
  const int half_nodes = (x_.nodes + 1) / 2;
  const int half_knots = std::min(count, (knots + 1) / 2);
  rows.resize(count * y_.nodes);
  NodeValues even(half_nodes), odd(half_nodes), even_knots(half_knots), odd_knots(half_knots);
  for (int j = 0; j < y_.nodes; ++j) {
    for (int k = 0; k < half_nodes; ++k) {
      const Lanes& mirror = values[(x_.nodes - 1 - k) * y_.nodes + j];
      even[k] = odd[k] = values[k * y_.nodes + j];
      add_scaled(even[k], 1, mirror);
      add_scaled(odd[k], -1, mirror);
    }
    // High harmonics vanish on whole lines of low e.
    const auto is_zero = [](const Lanes& lanes) { return lanes == Lanes{}; };
    if (std::ranges::all_of(even, is_zero) && std::ranges::all_of(odd, is_zero)) {
      for (int i = 0; i < count; ++i) rows[i * y_.nodes + j] = {};
      continue;
    }
    transform_(even_to_knots_.data(), half_knots, half_nodes, even.data(), even_knots.data());
    transform_(odd_to_knots_.data(), half_knots, half_nodes, odd.data(), odd_knots.data());
    for (int i = 0; i < count; ++i) {
      const int near = std::min(i, knots - 1 - i);
      Lanes& knot = rows[i * y_.nodes + j] = even_knots[near];
      add_scaled(knot, i == near ? 1 : -1, odd_knots[near]);
    }
  }
}

template <int degree>
void Resampler<degree>::to_knots(const NodeValues& rows, int i, int first, Lanes* knots) const {
  transform_(&y_.to_knots[first * y_.nodes], y_.spline.knots() - first, y_.nodes,
             &rows[i * y_.nodes], knots + first);
}

template <int degree>
void Resampler<degree>::highest_degrees(const NodeValues& values, Roughness along_x,
                                        Roughness along_y, NodeValues& high) const {
  // What is high along x, then what is high along y in the rest.
  high.resize(values.size());
  NodeValues line;
  for (int j = 0; j < y_.nodes; ++j) {
    highest_along_x(values, j, along_x, line);
    for (int i = 0; i < x_.nodes; ++i) high[i * y_.nodes + j] = line[i];
  }
  for (int i = 0; i < x_.nodes; ++i) {
    Lanes* const row = &high[i * y_.nodes];
    line.assign(&values[i * y_.nodes], &values[i * y_.nodes] + y_.nodes);
    for (int j = 0; j < y_.nodes; ++j) add_scaled(line[j], -1, row[j]);
    y_.high_pass[static_cast<int>(along_y)].apply(transform_, line);
    for (int j = 0; j < y_.nodes; ++j) add_scaled(row[j], 1, line[j]);
  }
}

template <int degree>
void Resampler<degree>::highest_along_x(const NodeValues& values, int j, Roughness roughness,
                                        NodeValues& high) const {
  high.resize(x_.nodes);
  for (int i = 0; i < x_.nodes; ++i) high[i] = values[i * y_.nodes + j];
  x_.high_pass[static_cast<int>(roughness)].apply(transform_, high);
}

template <int degree>
void Resampler<degree>::highest_along_y(const NodeValues& values, int i, Roughness roughness,
                                        NodeValues& high) const {
  high.assign(&values[i * y_.nodes], &values[i * y_.nodes] + y_.nodes);
  y_.high_pass[static_cast<int>(roughness)].apply(transform_, high);
}

template <int degree>
std::vector<double> Resampler<degree>::knot_maxima(const std::vector<double>& at_nodes,
                                                   int margin) const {
  std::vector<std::pair<int, int>> columns(y_.spline.knots());
  for (int j = 0; j < y_.spline.knots(); ++j) {
    columns[j] = enclosing_nodes(y_.spline.position(j), y_.nodes, margin);
  }
  std::vector<double> maxima;
  maxima.reserve(x_.spline.knots() * columns.size());
  for (int i = 0; i < x_.spline.knots(); ++i) {
    const auto [first_row, last_row] = enclosing_nodes(x_.spline.position(i), x_.nodes, margin);
    std::vector<double> line(y_.nodes);
    for (int row = first_row; row <= last_row; ++row) {
      for (int j = 0; j < y_.nodes; ++j) line[j] = std::max(line[j], at_nodes[row * y_.nodes + j]);
    }
    for (const auto& [first, last] : columns) {
      maxima.push_back(*std::max_element(line.begin() + first, line.begin() + last + 1));
    }
  }
  return maxima;
}

template class Resampler<quartic>;
template class Resampler<quintic>;

SplinePlane make_plane(const Resampler<quintic>& resampler, const NodeValues& values) {
  SplinePlane plane(resampler.x(), resampler.y());
  NodeValues rows;
  resampler.to_rows(values, plane.x().knots(), rows);
  for (int i = 0; i < plane.x().knots(); ++i) resampler.to_knots(rows, i, 0, &plane.at(i, 0));
  return plane;
}

}  // namespace gsfdb::detail
