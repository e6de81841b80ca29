// Thin QR by modified Gram-Schmidt. It needs no pivoting, so all lanes take the same path, and it
// is indifferent to the scale of each column.
#pragma once

#include "generator/numerics/lanes.hpp"

namespace gsfdb::generator {

template <class T, int Rows, int Count>
class ThinQr {
 public:
  ThinQr() = default;

  explicit ThinQr(const Columns<T, Rows, Count>& matrix) { factor(matrix); }

  void factor(const Columns<T, Rows, Count>& matrix) {
    for (int k = 0; k < Count; ++k) {
      for (int i = 0; i < Rows; ++i) q_[k][i] = matrix[k][i];
    }
    for (int k = 0; k < Count; ++k) {
      const Lanes<T> length = sum_over_rows([&](int i) { return squared_norm(q_[k][i]); });
      inverse_diagonal_[k] = 1 / lane_sqrt(length);
      for (T& entry : q_[k]) entry = entry * inverse_diagonal_[k];
      for (int j = k + 1; j < Count; ++j) r_[j][k] = remove_along(k, q_[j]);
    }
  }

  const Columns<T, Rows, Count>& q() const { return q_; }

  /// R^-1 x.
  Vector<T, Count> divide_by_r(Vector<T, Count> x) const {
    for (int k = Count - 1; k >= 0; --k) {
      x[k] = x[k] * inverse_diagonal_[k];
      for (int j = 0; j < k; ++j) add_product(x[j], r_[k][j], T(-x[k]));
    }
    return x;
  }

  /// Solves A x = b.
  Vector<T, Count> solve(Vector<T, Rows> b) const {
    Vector<T, Count> x;
    for (int k = 0; k < Count; ++k) x[k] = remove_along(k, b);
    return divide_by_r(x);
  }

  /// Solves A^T x = b, with no conjugation. Projecting again at each step makes up for the
  /// orthogonality that Q has lost (Bjorck and Paige, BIT 34, 1994).
  Vector<T, Rows> solve_transposed(Vector<T, Count> b) const {
    for (int k = 0; k < Count; ++k) {
      for (int j = 0; j < k; ++j) add_product(b[k], r_[k][j], T(-b[j]));
      b[k] = b[k] * inverse_diagonal_[k];
    }
    Vector<T, Rows> x{};
    for (int k = Count - 1; k >= 0; --k) {
      T excess{};
      for (int i = 0; i < Rows; ++i) add_product(excess, q_[k][i], x[i]);
      const T missing = b[k] - excess;
      for (int i = 0; i < Rows; ++i) add_product(x[i], conjugate(q_[k][i]), missing);
    }
    return x;
  }

 private:
  /// In pairs, since one running sum would wait on itself at each term.
  template <class Term>
  static auto sum_over_rows(Term term) {
    std::array<decltype(term(0)), Rows> terms;
    for (int i = 0; i < Rows; ++i) terms[i] = term(i);
    for (int stride = 1; stride < Rows; stride *= 2) {
      for (int i = 0; i + stride < Rows; i += 2 * stride) terms[i] += terms[i + stride];
    }
    return terms[0];
  }

  T remove_along(int k, Vector<T, Rows>& column) const {
    T overlap = sum_over_rows([&](int i) { return T(conjugate(q_[k][i]) * column[i]); });
    for (int i = 0; i < Rows; ++i) add_product(column[i], q_[k][i], T(-overlap));
    return overlap;
  }

  Columns<T, Rows, Count> q_;
  Columns<T, Count, Count> r_;  // Above the diagonal only.
  Vector<Lanes<T>, Count> inverse_diagonal_;
};

/// Applies a real linear map to a complex vector.
template <class V, std::size_t Size, class Map>
std::array<Complex<V>, Size> on_both_parts(const std::array<Complex<V>, Size>& x, Map map) {
  std::array<V, Size> re;
  std::array<V, Size> im;
  for (std::size_t i = 0; i < Size; ++i) {
    re[i] = x[i].re;
    im[i] = x[i].im;
  }
  re = map(re);
  im = map(im);
  std::array<Complex<V>, Size> result;
  for (std::size_t i = 0; i < Size; ++i) result[i] = {re[i], im[i]};
  return result;
}

/// The matrix, real or complex, times x.
template <class Entry, class T, std::size_t Rows, std::size_t Count>
std::array<T, Rows> multiply(const std::array<std::array<Entry, Rows>, Count>& matrix,
                             const std::array<T, Count>& x) {
  std::array<T, Rows> product{};
  for (std::size_t j = 0; j < Count; ++j) {
    for (std::size_t i = 0; i < Rows; ++i) add_product(product[i], x[j], matrix[j][i]);
  }
  return product;
}

/// M with derivative = M value, for K solutions whose states are the columns (value, derivative).
/// Entry [i][j] is M_ij.
template <int K, class T>
Columns<T, K, K> slope_matrix(const Columns<T, 2 * K, K>& states) {
  Columns<T, K, K> values;
  Columns<T, K, K> slope;
  for (int j = 0; j < K; ++j) {
    for (int i = 0; i < K; ++i) {
      values[j][i] = states[j][i];
      slope[i][j] = states[j][K + i];
    }
  }
  const ThinQr<T, K, K> qr(values);
  for (auto& row : slope) row = qr.solve_transposed(row);
  return slope;
}

/// The states (identity, scale M) of the solutions with this slope matrix.
template <int K, class T, class Factor>
Columns<T, 2 * K, K> states_with_slope(const Columns<T, K, K>& slope, const Factor& scale) {
  Columns<T, 2 * K, K> states{};
  for (int j = 0; j < K; ++j) {
    states[j][j] = constant<T>(1);
    for (int i = 0; i < K; ++i) states[j][K + i] = slope[i][j] * scale;
  }
  return states;
}

template <int K, class T>
Columns<T, K, K> diagonal_matrix(const T& entry) {
  Columns<T, K, K> matrix{};
  for (int i = 0; i < K; ++i) matrix[i][i] = entry;
  return matrix;
}

}  // namespace gsfdb::generator
