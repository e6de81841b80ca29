// A matrix times a column of lanes, with vector registers of any width.
#pragma once

#include "interp/splines/lanes.hpp"

namespace gsfdb::detail {

/// One of the `transform`s below, compiled for some instruction set.
using Transform = void (*)(const double* matrix, int rows, int columns, const Lanes* in,
                           Lanes* out);

template <int width, int rows>
void transform_rows(const double* matrix, int columns, const Lanes* in, Lanes* out) {
  constexpr int parts = 8 / width;
  Vector<width> sum[rows * parts] = {};
  for (int k = 0; k < columns; ++k) {
#pragma GCC unroll 8
    for (int n = 0; n < rows * parts; ++n) {
      sum[n] += matrix[n / parts * columns + k] * vectors<width>(in[k].data())[n % parts];
    }
  }
#pragma GCC unroll 8
  for (int n = 0; n < rows * parts; ++n) {
    vectors<width>(out[n / parts].data())[n % parts] = sum[n];
  }
}

/// out[r] = sum over k of matrix[r * columns + k] in[k]. A block of `width` rows
/// makes eight independent sums, which hide the latency of each.
template <int width, int block = width>
void transform(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out) {
  for (; rows >= block; rows -= block, matrix += block * columns, out += block) {
    transform_rows<width, block>(matrix, columns, in, out);
  }
  if constexpr (block > 1) transform<width, block / 2>(matrix, rows, columns, in, out);
}

}  // namespace gsfdb::detail
