#include "numerics/chebyshev.hpp"

namespace gsfdb {

std::vector<double> chebyshev_nodes(int count) {
  std::vector<double> nodes(count);
  for (int index = 0; index < count; ++index) nodes[index] = chebyshev_node(index, count);
  return nodes;
}

std::vector<double> interpolation_matrix(const std::vector<double>& points, int nodes) {
  const std::vector<double> positions = chebyshev_nodes(nodes);
  std::vector<double> weights(nodes);
  for (int j = 0; j < nodes; ++j) {
    weights[j] = (j % 2 == 0 ? 1 : -1) * std::sin(chebyshev_angle(j, nodes));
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

}  // namespace gsfdb
