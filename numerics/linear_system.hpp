// A small dense linear system, for the library that users link, which does without Eigen.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

namespace gsfdb {

/// Solves matrix x = right by elimination with partial pivoting. A singular matrix gives NaN or
/// infinities.
template <std::size_t size>
std::array<double, size> solve_linear(std::array<std::array<double, size>, size> matrix,
                                      std::array<double, size> right) {
  for (std::size_t column = 0; column < size; ++column) {
    std::size_t pivot = column;
    for (std::size_t row = column + 1; row < size; ++row) {
      if (std::abs(matrix[row][column]) > std::abs(matrix[pivot][column])) pivot = row;
    }
    std::swap(matrix[pivot], matrix[column]);
    std::swap(right[pivot], right[column]);
    for (std::size_t row = column + 1; row < size; ++row) {
      const double factor = matrix[row][column] / matrix[column][column];
      for (std::size_t k = column + 1; k < size; ++k) matrix[row][k] -= factor * matrix[column][k];
      right[row] -= factor * right[column];
    }
  }
  for (std::size_t row = size; row-- > 0;) {
    for (std::size_t k = row + 1; k < size; ++k) right[row] -= matrix[row][k] * right[k];
    right[row] /= matrix[row][row];
  }
  return right;
}

}  // namespace gsfdb
