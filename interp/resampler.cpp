#include "interp/resampler.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace gsfdb::detail {
namespace {

/// The angle theta of a node, which lies at u = sin^2(theta / 2).
double node_angle(int index, int nodes) { return std::numbers::pi * (index + 0.5) / nodes; }

/// The matrix from values at the nodes to their polynomial at `points`, by the barycentric formula.
std::vector<double> interpolation_matrix(const std::vector<double>& points, int nodes) {
  std::vector<double> positions(nodes);
  std::vector<double> weights(nodes);
  for (int j = 0; j < nodes; ++j) {
    positions[j] = store::chebyshev_node(j, nodes);
    weights[j] = (j % 2 == 0 ? 1 : -1) * std::sin(node_angle(j, nodes));
  }
  std::vector<double> matrix(points.size() * nodes);
  for (std::size_t k = 0; k < points.size(); ++k) {
    double* row = &matrix[k * nodes];
    double sum = 0;
    for (int j = 0; j < nodes; ++j) {
      // On a node, its own term takes all the weight.
      const double distance = points[k] - positions[j];
      row[j] = weights[j] / (distance == 0 ? 1e-100 : distance);
      sum += row[j];
    }
    for (int j = 0; j < nodes; ++j) row[j] /= sum;
  }
  return matrix;
}

/// Greville's points, where interpolation is well conditioned up to the ends: one for each cell,
/// and a few more in the outer cells.
template <int order>
std::vector<double> collocation_points(SplineAxis<order> axis) {
  std::vector<double> points(axis.knots());
  for (int knot = 0; knot < axis.knots(); ++knot) {
    int sum = 0;
    for (int edge = knot - (order - 2); edge <= knot; ++edge)
      sum += std::clamp(edge, 0, axis.cells);
    points[knot] = sum / ((order - 1.0) * axis.cells);
  }
  return points;
}

/// The matrix from values at the nodes to the coefficients of the spline that matches their
/// polynomial at the collocation points.
template <int order>
std::vector<double> collocate(SplineAxis<order> axis, int nodes) {
  const int size = axis.knots();
  const std::vector<double> points = collocation_points(axis);
  std::vector<double> right = interpolation_matrix(points, nodes);
  std::vector<double> left(size * size);
  for (int row = 0; row < size; ++row) {
    const int cell = axis.cell(points[row]);
    std::ranges::copy(spline_weights<order>(points[row] * axis.cells - cell),
                      &left[row * size + cell]);
  }
  // The matrix is banded and totally positive, so elimination needs no pivoting.
  const auto eliminate = [&](int pivot, int row) {
    const double factor = left[row * size + pivot] / left[pivot * size + pivot];
    for (int k = 0; k < size; ++k) left[row * size + k] -= factor * left[pivot * size + k];
    for (int k = 0; k < nodes; ++k) right[row * nodes + k] -= factor * right[pivot * nodes + k];
  };
  for (int pivot = 0; pivot < size; ++pivot) {
    for (int row = pivot + 1; row < std::min(size, pivot + order); ++row) {
      eliminate(pivot, row);
    }
  }
  for (int pivot = size - 1; pivot >= 0; --pivot) {
    for (int row = std::max(0, pivot - order); row < pivot; ++row) eliminate(pivot, row);
    for (int k = 0; k < nodes; ++k) right[pivot * nodes + k] /= left[pivot * size + pivot];
  }
  return right;
}

/// The matrix that removes the degrees which stand for the error. Under geometric convergence the
/// highest one exceeds all that are missing, but beside a kink it takes the top eighth. Part of the
/// next degree goes too, since one alone may vanish by chance.
std::vector<double> low_pass_matrix(int nodes, Roughness roughness) {
  const int removed = roughness == Roughness::kinked ? std::max(1, nodes / 8) : 1;
  std::vector<double> matrix(nodes * nodes);
  for (int j = 0; j < nodes; ++j) matrix[j * nodes + j] = 1;
  const int lowest = nodes - removed - 1;
  std::vector<double> mode(nodes);
  for (int degree = lowest; degree < nodes; ++degree) {
    const double share = degree == lowest && nodes > 4 ? 0.25 : 1;
    const double weight = share * (degree == 0 ? 1 : 2) / nodes;
    for (int j = 0; j < nodes; ++j) mode[j] = std::cos(degree * node_angle(j, nodes));
    for (int i = 0; i < nodes; ++i) {
      for (int j = 0; j < nodes; ++j) matrix[i * nodes + j] -= weight * mode[i] * mode[j];
    }
  }
  return matrix;
}

/// The first and last of the nodes that enclose u, with `margin` more on each side.
std::pair<int, int> enclosing_nodes(double u, int nodes, int margin) {
  const double angle = 2 * std::asin(std::sqrt(std::clamp(u, 0.0, 1.0)));
  const int below = static_cast<int>(std::floor(angle * nodes / std::numbers::pi - 0.5));
  return {std::max(0, below - margin), std::min(nodes - 1, below + 1 + margin)};
}

}  // namespace

template <int order>
Resampler<order>::Axis::Axis(int node_count, SplineAxis<order> spline_axis)
    : nodes(node_count),
      spline(spline_axis),
      to_knots(collocate(spline, nodes)),
      low_pass{low_pass_matrix(nodes, Roughness::smooth),
               low_pass_matrix(nodes, Roughness::kinked)} {}

template <int order>
Resampler<order>::Resampler(store::GridShape shape, SplineAxis<order> x, SplineAxis<order> y,
                            const Kernels& kernels)
    : x_(shape.along_p, x), y_(shape.along_e, y), kernels_(&kernels) {}

template <int order>
void Resampler<order>::add_spline(const NodeValues& values, SplineStack<order>& stack,
                                  int plane) const {
  const int knots = y_.spline.knots();
  int rows = x_.spline.knots();
  while (rows > 0 && stack.first_kept(plane, rows - 1) == knots) --rows;
  NodeValues lines(rows * y_.nodes);
  for (int j = 0; j < y_.nodes; ++j) {
    kernels_->transform(x_.to_knots.data(), rows, x_.nodes, &values[j], &lines[j], y_.nodes);
  }
  NodeValues row(knots);
  for (int i = 0; i < rows; ++i) {
    const int first = stack.first_kept(plane, i);
    if (first == knots) continue;
    kernels_->transform(&y_.to_knots[first * y_.nodes], knots - first, y_.nodes,
                        &lines[i * y_.nodes], row.data(), 1);
    Lanes* const sum = &stack.at(plane, i, first);
    for (int j = 0; j < knots - first; ++j) {
      for (int lane = 0; lane < 8; ++lane) sum[j][lane] += row[j][lane];
    }
  }
}

template <int order>
NodeValues Resampler<order>::highest_degrees(const NodeValues& values, Roughness along_x,
                                             Roughness along_y) const {
  const double* x_filter = x_.low_pass[static_cast<int>(along_x)].data();
  const double* y_filter = y_.low_pass[static_cast<int>(along_y)].data();
  NodeValues rest(values.size());
  for (int j = 0; j < y_.nodes; ++j) {
    kernels_->transform(x_filter, x_.nodes, x_.nodes, &values[j], &rest[j], y_.nodes);
  }
  NodeValues smooth(y_.nodes);
  for (int i = 0; i < x_.nodes; ++i) {
    const int start = i * y_.nodes;
    kernels_->transform(y_filter, y_.nodes, y_.nodes, &rest[start], smooth.data(), 1);
    for (int j = 0; j < y_.nodes; ++j) {
      for (int lane = 0; lane < 8; ++lane) {
        rest[start + j][lane] = values[start + j][lane] - smooth[j][lane];
      }
    }
  }
  return rest;
}

template <int order>
std::vector<double> Resampler<order>::knot_maxima(const std::vector<double>& at_nodes,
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

}  // namespace gsfdb::detail
