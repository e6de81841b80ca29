// The sums over m and k, at many points of an inspiral side by side.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <gsfdb/waveform.hpp>

#include "waveform/atlas.hpp"

namespace gsfdb::detail {

/// The series on one cell, in three parts: the value at its centre, and the slopes along u and v.
struct Cell {
  static constexpr int parts = 3;

  CellIndex index;
  std::array<std::vector<double>, parts> numbers;
  /// Each part is cut on its own, since the slopes need far fewer terms.
  std::array<std::vector<Row>, parts> rows;
  std::array<int, parts> longest{};
};

/// A point of the inspiral within its cell, and where its waves go.
struct Sample {
  double u, v, chi, phi;
  WaveformPoint* result;
};

/// The hot loops, compiled for several instruction sets.
struct SumKernels {
  const char* name;
  /// Sets the cell's numbers, which must have their size.
  void (*blend)(const Patch& patch, const Patch::Weights& weights, Cell& cell);
  /// Each result depends on its own sample alone.
  void (*sum)(const Cell& cell, std::span<const Sample> samples, std::vector<double>& scratch);
};

/// Those that this processor can run, fastest first. The last is portable.
std::span<const SumKernels> supported_sum_kernels();

/// One thread's working space.
class ModeSum {
 public:
  explicit ModeSum(Atlas& atlas, const SumKernels& kernels = supported_sum_kernels().front())
      : atlas_(&atlas), kernels_(&kernels) {}

  /// The waves at each point, in units of mu/D.
  void operator()(std::span<const InspiralPoint> points, std::span<WaveformPoint> waves);

 private:
  /// Successive points in one cell.
  struct Visit {
    CellIndex cell;
    std::size_t first, count;
  };

  void enter(CellIndex index);

  Atlas* atlas_;
  const SumKernels* kernels_;
  Cell cell_;
  std::vector<Sample> samples_, gathered_;
  std::vector<Visit> visits_;
  std::vector<double> scratch_;
};

}  // namespace gsfdb::detail
