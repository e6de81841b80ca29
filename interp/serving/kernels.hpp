// The hot paths, compiled for several instruction sets and chosen at run time.
#pragma once

#include <span>

#include <gsfdb/model.hpp>

#include "interp/serving/locator.hpp"
#include "interp/serving/orbit_series.hpp"
#include "interp/splines/spline.hpp"
#include "interp/splines/transform.hpp"

namespace gsfdb::detail {

struct EvenPlane;
struct ForceTable;

struct Kernels {
  const char* name;

  /// Interpolates the harmonics of an orbit in the domain, and returns where it lies.
  ChartPoint (*fill_series)(const ForceTable& table, Orbit orbit, ForceKind kind,
                            OrbitSeries& series);

  /// The phase must be one that `is_moderate_angle`.
  Force (*force_at)(const OrbitSeries& series, double chi);

  /// Takes the same phases, and what `fill_series` gave for the orbit.
  ForceDerivatives (*force_slopes)(const ForceTable& table, Orbit orbit, double chi, ForceKind kind,
                                   const OrbitSeries& series, const ChartPoint& point);

  /// What `EvenPlane::at` calls.
  Lanes (*lanes_at)(const EvenPlane& plane, Orbit orbit);

  /// Writes the lanes of each of the cell's planes, one plane after another.
  void (*blend)(const CellView& cell, const Weights<quartic>& along_x,
                const Weights<quartic>& along_y, double* out);

  Transform transform;
};

/// The kernels that this processor can run, fastest first. The last is portable.
std::span<const Kernels> supported_kernels();

}  // namespace gsfdb::detail
