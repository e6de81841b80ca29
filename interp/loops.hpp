// The inner loops, for vector registers of any width.
#pragma once

#include <cstddef>
#include <cstring>

#include <gsfdb/orbit.hpp>

#include "interp/spline.hpp"

namespace gsfdb::detail {

// GCC's and Clang's vector extension, which lowers to whatever the target offers.
using Vector2 [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = double;
using Vector4 [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
using Vector8 [[gnu::vector_size(64), gnu::aligned(8), gnu::may_alias]] = double;

template <int width>
struct Register;
template <>
struct Register<2> {
  using Vector = Vector2;
};
template <>
struct Register<4> {
  using Vector = Vector4;
};
template <>
struct Register<8> {
  using Vector = Vector8;
};

/// The loops for registers of `width` doubles. They are inlined into callers that set the target.
template <int width>
struct Loops {
  using Vector = typename Register<width>::Vector;
  static constexpr int parts = 8 / width;

  static const Vector* vectors(const double* lanes) {
    return reinterpret_cast<const Vector*>(lanes);
  }
  static Vector* vectors(double* lanes) { return reinterpret_cast<Vector*>(lanes); }

  /// Writes the eight lanes of each plane, times `scale`, one plane after another.
  template <int order>
  static void blend(CellView cell, Weights<order> along_x, Weights<order> along_y,
                    const Lanes& scale, double* out) {
    for (int plane = 0; plane < cell.planes; ++plane) {
      const int* starts = cell.row_starts + plane * cell.rows;
      Vector sum[parts] = {};
#pragma GCC unroll 6
      for (int i = 0; i < order; ++i) {
        const Vector* row = vectors(cell.coefficients[starts[i] + cell.column].data());
#pragma GCC unroll 4
        for (int part = 0; part < parts; ++part) {
          Vector line = along_y[0] * row[part];
#pragma GCC unroll 5
          for (int j = 1; j < order; ++j) line += along_y[j] * row[j * parts + part];
          sum[part] += along_x[i] * line;
        }
      }
#pragma GCC unroll 4
      for (int part = 0; part < parts; ++part) {
        vectors(out)[plane * parts + part] = sum[part] * vectors(scale.data())[part];
      }
    }
  }

  /// The four series over harmonics 1 to 2 * pairs, by Clenshaw's recurrence in steps of 2 chi,
  /// with the odd and even harmonics side by side.
  static Harmonic sum_series(const double* waves, int pairs, double c, double s) {
    const double cos_2chi = (c - s) * (c + s);
    const double sin_2chi = 2 * s * c;
    Vector last[parts] = {};
    Vector before[parts] = {};
    for (int pair = pairs - 1; pair >= 0; --pair) {
#pragma GCC unroll 4
      for (int part = 0; part < parts; ++part) {
        const Vector next =
            (vectors(waves)[pair * parts + part] - before[part]) + 2 * cos_2chi * last[part];
        before[part] = last[part];
        last[part] = next;
      }
    }
    Lanes a;
    Lanes b;
    std::memcpy(a.data(), last, sizeof a);
    std::memcpy(b.data(), before, sizeof b);
    return {.radial_cons = (a[0] - b[0]) * c + (a[4] * cos_2chi - b[4]),
            .radial_diss = (a[1] + b[1]) * s + a[5] * sin_2chi,
            .torque_cons = (a[2] + b[2]) * s + a[6] * sin_2chi,
            .torque_diss = (a[3] - b[3]) * c + (a[7] * cos_2chi - b[7])};
  }

  template <int block>
  static void transform_rows(const double* matrix, int columns, const Lanes* in, Lanes* out,
                             std::ptrdiff_t stride) {
    Vector sum[block * parts] = {};
    for (int k = 0; k < columns; ++k) {
#pragma GCC unroll 8
      for (int n = 0; n < block * parts; ++n) {
        sum[n] += matrix[n / parts * columns + k] * vectors(in[k * stride].data())[n % parts];
      }
    }
#pragma GCC unroll 8
    for (int n = 0; n < block * parts; ++n) {
      vectors(out[n / parts * stride].data())[n % parts] = sum[n];
    }
  }

  static void transform(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out,
                        std::ptrdiff_t stride) {
    // Blocks of `width` rows make eight independent sums, which hide the latency of each.
    int row = 0;
    for (; row + width <= rows; row += width) {
      transform_rows<width>(matrix + row * columns, columns, in, out + row * stride, stride);
    }
    for (; row < rows; ++row) {
      transform_rows<1>(matrix + row * columns, columns, in, out + row * stride, stride);
    }
  }
};

}  // namespace gsfdb::detail
