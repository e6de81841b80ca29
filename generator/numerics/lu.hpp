// Gaussian elimination with one choice of pivots for all lanes. It takes a third of the arithmetic
// of ThinQr, but is for lanes that hold nearly the same matrix, as consecutive harmonics do.
#pragma once

#include <utility>

#include "generator/numerics/lanes.hpp"

namespace gsfdb::generator {

template <class T, int Size>
class Lu {
 public:
  /// Rows are exchanged, so the result is indifferent to the scale of each column.
  explicit Lu(const Columns<T, Size, Size>& matrix) {
    for (int i = 0; i < Size; ++i) {
      origin_[i] = i;
      for (int j = 0; j < Size; ++j) rows_[i][j] = matrix[j][i];
    }
#pragma GCC unroll 8
    for (int k = 0; k < Size; ++k) {
      const int pivot = best_pivot(k);
      std::swap(origin_[k], origin_[pivot]);
      if (k < pivot && pivot < Size) {  // The upper bound spares GCC 16 a false alarm.
        for (int j = 0; j < Size; ++j) std::swap(rows_[k][j], rows_[pivot][j]);
      }
      const T inverse = rows_[k][k] = constant<T>(1) / rows_[k][k];
      for (int i = k + 1; i < Size; ++i) {
        const T factor = rows_[i][k] = -(rows_[i][k] * inverse);
        for (int j = k + 1; j < Size; ++j) add_product(rows_[i][j], rows_[k][j], factor);
      }
    }
  }

  /// Solves A x = b for each column b. They go side by side, as each alone is one long chain.
  template <class U, std::size_t Count>
  std::array<Vector<U, Size>, Count> solve(const std::array<Vector<U, Size>, Count>& b) const {
    std::array<Vector<U, Size>, Count> x;
#pragma GCC unroll 8
    for (int i = 0; i < Size; ++i) {
      std::array<U, Count> sum;
      for (std::size_t c = 0; c < Count; ++c) sum[c] = b[c][origin_[i]];
      for (int k = 0; k < i; ++k) {
        for (std::size_t c = 0; c < Count; ++c) add_product(sum[c], x[c][k], rows_[i][k]);
      }
      for (std::size_t c = 0; c < Count; ++c) x[c][i] = sum[c];
    }
#pragma GCC unroll 8
    for (int i = Size - 1; i >= 0; --i) {
      std::array<U, Count> sum;
      for (std::size_t c = 0; c < Count; ++c) sum[c] = x[c][i];
      for (int k = Size - 1; k > i; --k) {
        for (std::size_t c = 0; c < Count; ++c) add_product(sum[c], x[c][k], T(-rows_[i][k]));
      }
      for (std::size_t c = 0; c < Count; ++c) x[c][i] = sum[c] * rows_[i][i];
    }
    return x;
  }

  /// Solves A^T x = b, with no conjugation.
  template <class U>
  Vector<U, Size> solve_transposed(Vector<U, Size> b) const {
#pragma GCC unroll 8
    for (int k = 0; k < Size; ++k) {
      b[k] = b[k] * rows_[k][k];
      for (int j = k + 1; j < Size; ++j) add_product(b[j], U(-b[k]), rows_[k][j]);
    }
    Vector<U, Size> x;
#pragma GCC unroll 8
    for (int k = Size - 1; k >= 0; --k) {
      x[origin_[k]] = b[k];
      for (int j = 0; j < k; ++j) add_product(b[j], b[k], rows_[k][j]);
    }
    return x;
  }

 private:
  /// The row whose entry is the largest in its worst lane.
  int best_pivot(int k) const {
    int pivot = k;
    Scalar<Lanes<T>> best = 0;
    for (int i = k; i < Size; ++i) {
      const Lanes<T> sizes = squared_norm(rows_[i][k]);
      Scalar<Lanes<T>> least = lane(sizes, 0);
      for (int n = 1; n < lane_count<Lanes<T>>; ++n) least = std::min(least, lane(sizes, n));
      pivot = least > best ? i : pivot;
      best = std::max(best, least);
    }
    return pivot;
  }

  /// -L below the diagonal and U above it, with the reciprocals of U's diagonal.
  std::array<Vector<T, Size>, Size> rows_;
  std::array<int, Size> origin_;
};

}  // namespace gsfdb::generator
