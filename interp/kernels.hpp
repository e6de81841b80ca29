// The inner loops, compiled for several instruction sets and chosen at run time.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <gsfdb/orbit.hpp>

namespace gsfdb::detail {

/// Eight quantities that are interpolated together: one cache line, or one AVX-512 register.
struct alignas(64) Lanes : std::array<double, 8> {};

/// A quintic B-spline has this many terms in each cell.
inline constexpr int spline_order = 6;
using SplineWeights = std::array<double, spline_order>;

/// The 6 x 6 coefficients of one cell, in a run of planes. Coefficient (i, j) of plane k is
/// coefficients[row_starts[k * rows + i] + column + j].
struct CellView {
  const Lanes* coefficients;
  const int* row_starts;
  int rows;
  int column;
  int planes;
};

struct Kernels {
  const char* name;

  /// Writes the eight lanes of each plane, times `scale`, one plane after another.
  void (*blend)(const CellView& cell, const SplineWeights& along_x, const SplineWeights& along_y,
                const Lanes& scale, double* out);

  /// The sums of the four series over harmonics 1 to 2 * pairs.
  Harmonic (*sum_series)(const double* waves, int pairs, double cos_chi, double sin_chi);

  /// out[r * stride] = sum over k of matrix[r * columns + k] in[k * stride].
  void (*transform)(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out,
                    std::ptrdiff_t stride);
};

/// The kernels that this processor can run, fastest first. The last is portable.
std::span<const Kernels> supported_kernels();

}  // namespace gsfdb::detail
