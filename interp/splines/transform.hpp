// A matrix times a column of lanes, with vector registers of any width.
#pragma once

#include <cstddef>

#include "interp/splines/lanes.hpp"

namespace gsfdb::detail {

/// One of the `transform`s below, compiled for some instruction set.
using Transform = void (*)(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out,
                           std::ptrdiff_t stride);

template <int width, int rows>
void transform_rows(const double* matrix, int columns, const Lanes* in, Lanes* out,
                    std::ptrdiff_t stride) {
  constexpr int parts = 8 / width;
  Vector<width> sum[rows * parts] = {};
  for (int k = 0; k < columns; ++k) {
#pragma GCC unroll 8
    for (int n = 0; n < rows * parts; ++n) {
      sum[n] += matrix[n / parts * columns + k] * vectors<width>(in[k * stride].data())[n % parts];
    }
  }
#pragma GCC unroll 8
  for (int n = 0; n < rows * parts; ++n) {
    vectors<width>(out[n / parts * stride].data())[n % parts] = sum[n];
  }
}

/// out[r * stride] = sum over k of matrix[r * columns + k] in[k * stride]. A block of `width` rows
/// makes eight independent sums, which hide the latency of each.
template <int width, int block = width>
void transform(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out,
               std::ptrdiff_t stride) {
  for (; rows >= block; rows -= block, matrix += block * columns, out += block * stride) {
    transform_rows<width, block>(matrix, columns, in, out, stride);
  }
  if constexpr (block > 1) transform<width, block / 2>(matrix, rows, columns, in, out, stride);
}

}  // namespace gsfdb::detail
