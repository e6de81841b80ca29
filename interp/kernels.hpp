// The hot paths, compiled for several instruction sets and chosen at run time.
#pragma once

#include <cstddef>
#include <span>

#include <gsfdb/model.hpp>

#include "interp/spline.hpp"

namespace gsfdb::detail {

struct Kernels {
  const char* name;

  /// Interpolates the harmonics of an orbit in the domain.
  void (*fill_series)(const Tables& tables, Orbit orbit, ForceKind kind, OrbitSeries& series);

  /// The phase must be one that `is_moderate_angle`.
  Force (*force_at)(const OrbitSeries& series, double chi);

  /// Writes the lanes of each of the cell's planes, one plane after another.
  void (*blend)(const CellView& cell, const Weights<quartic>& along_x,
                const Weights<quartic>& along_y, double* out);

  /// out[r * stride] = sum over k of matrix[r * columns + k] in[k * stride].
  void (*transform)(const double* matrix, int rows, int columns, const Lanes* in, Lanes* out,
                    std::ptrdiff_t stride);
};

/// The kernels that this processor can run, fastest first. The last is portable.
std::span<const Kernels> supported_kernels();

}  // namespace gsfdb::detail
